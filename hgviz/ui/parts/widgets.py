"""The control of each kind of `Choice`, and the buttons of an exercise."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from hgviz.lessons.exercises import Verdict
from hgviz.lessons.progress import Attempt, Trial
from hgviz.panes.blocks import Choice
from hgviz.ui.parts import say

_MOST_PAGE_BUTTONS = 5  # For more, the page's number is typed.


def value(choice: Choice, key: str) -> Any:
    """What the user has chosen. It is known before the control is drawn."""
    found = st.session_state.get(key, choice.default)
    if choice.widget == "pills":
        return sorted(i for i in found if i in choice.options)
    return found if choice.widget == "text" or found in choice.options else choice.default


def control(choice: Choice, key: str) -> None:
    _CONTROLS[choice.widget](choice, key)


def _menu(choice: Choice, key: str, **options: Any) -> None:
    if choice.more.get("unlabelled"):  # Its options speak for themselves.
        options["label_visibility"] = "collapsed"
    st.segmented_control(
        options.pop("label", choice.name),
        choice.options,
        default=choice.default,
        required=True,
        format_func=lambda option: say.as_typed(choice.label(option)),
        key=key,
        help=choice.help or None,
        **options,
    )


def _toggle(choice: Choice, key: str) -> None:
    st.toggle(choice.name, choice.default, key=key, help=choice.help or None)


def _stepper(choice: Choice, key: str) -> None:
    at = value(choice, key)
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        for label, to in ((f"Previous {choice.name}", at - 1), (f"Next {choice.name}", at + 1)):
            go = partial(st.session_state.__setitem__, key, to)
            st.button(label, on_click=go, disabled=to not in choice.options)
        st.markdown(f"{at} of {choice.options[-1]:,}", width="content")


def _pager(choice: Choice, key: str) -> None:
    if (pages := len(choice.options)) == 1:
        return
    with st.container(key=f"pager-{choice.name}", width="content"):
        if pages <= _MOST_PAGE_BUTTONS:
            return _menu(choice, key, label="Page", label_visibility="collapsed")
        with st.container(horizontal=True, width="content", vertical_alignment="center"):
            st.caption(f"Page, of {pages:,}", width="content")
            st.number_input("Page", 1, pages, key=key, width=140, label_visibility="collapsed")


def _pills(choice: Choice, key: str) -> None:
    def as_typed(option: int) -> str:
        return say.as_typed(choice.label(option))

    options: dict[str, Any] = {"key": key, "default": choice.default, "help": choice.help or None}
    if not choice.more.get("as_menu"):
        st.pills(
            choice.name, choice.options, selection_mode="multi", format_func=as_typed, **options
        )
    else:
        st.multiselect(choice.name, choice.options, format_func=choice.label, **options)


def _text(choice: Choice, key: str) -> None:
    label, example = choice.more["label"], choice.more["placeholder"]
    if choice.more.get("one_line"):
        st.text_input(label, key=key, placeholder=example, label_visibility="collapsed", width=240)
        return
    st.text_area(label, choice.default, key=key, height=110, placeholder=example)


_CONTROLS: dict[str, Callable[[Choice, str], None]] = {
    "menu": _menu,
    "toggle": _toggle,
    "stepper": _stepper,
    "pager": _pager,
    "pills": _pills,
    "text": _text,
}


def answer_buttons(trial: Trial, attempt: Attempt, mark: Callable[[], Verdict] | None) -> None:
    """Nothing of the answer is sent before a try. A verdict goes when the attempt changes.

    `mark` is None while there is nothing to mark.
    """
    trial.attempt = attempt
    with st.container(horizontal=True):
        if st.button("Check my answer", type="primary"):
            # It is never disabled: the click that takes the focus from a box must count.
            if mark:
                trial.checked = attempt
            else:
                st.caption("Type a number first.")
        wants_answer = trial.checked is not None and st.button("Show the answer", disabled=not mark)
    if mark and trial.checked == attempt:
        verdict = mark()
        trial.solved |= verdict.right
        (say.success if verdict.right else say.warning)(verdict.words)
    if mark and wants_answer:
        say.info(mark().answer)
