"""The student's answers, kept in their browser too. web/progress.js is the other half."""

import secrets

import streamlit as st

from hgviz.lessons.progress import Progress
from hgviz.web import web


def receive() -> Progress:
    """This visitor's progress, with what their browser has offered. An offer is taken once."""
    state = st.session_state
    progress: Progress = state.setdefault("progress", Progress())
    session = state.setdefault("progress-session", secrets.token_hex(8))
    offer = (state.get("progress-store") or {}).get("offer") or {}
    if offer.get("session") == session and not state.get("progress-taken"):
        progress.restore(offer["text"])
        state["progress-taken"] = True
        state["lesson-epoch"] = state.get("lesson-epoch", 0) + 1
    return progress


def send(progress: Progress) -> None:
    state = st.session_state
    data = {
        "session": state["progress-session"],
        "taken": bool(state.get("progress-taken")),
        "text": progress.to_text(),
    }
    component = st.components.v2.component("hgviz_progress", js=web("progress.js"))
    with st.container(key="unseen-progress"):
        component(key="progress-store", data=data, on_offer_change=lambda: None)
