"""The experiment's results in words and tables. Every statement is computed from the scores."""

from typing import NamedTuple

import numpy as np
from scipy.stats import t

from hgviz.classify.experiment import PLAIN, REFINED, SCANS, Key, ParameterScan, Results
from hgviz.classify.labels import UNKNOWN
from hgviz.classify.rivals import BALANCED, BAYES, GUIDED, RIVALS, SPREADING, TUNED
from hgviz.formats.cells.spreadsheet import to_csv
from hgviz.model.arrays import FloatArray

TERMS = (
    "A draw is one random choice of the vertices whose labels are given. The cut has two "
    "parameters. Every weight is raised to the power α, so at α = 0 only membership counts "
    "(“cardinality-based”). With g = capped, a split costs at most a share β of the hyperedge's "
    "weight, so near β = 0 all its splits cost the same (“all-or-nothing”). A vertex is tied if "
    "minimum cuts disagree about its class. “Ties refined” means that a second cut, with "
    "g = clique, decides the tied vertices."
)
READING = (
    "Accuracy is the share of the hidden labels that a method predicts correctly. ± and the shaded "
    "bands show the standard deviation over the draws. One method beats another if the 95 % "
    "confidence interval of their difference on the same draws is above 0."
)
_ROUNDING = 1e-12  # Equal scores must not lead each other by a rounding error.


class Section(NamedTuple):
    title: str
    findings: list[str]
    rows: list[list[str]]  # the header first

    @property
    def markdown(self) -> str:
        rows = [self.rows[0], ["---"] * len(self.rows[0]), *self.rows[1:]]
        table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        bullets = "".join(f"- {finding}\n" for finding in self.findings)
        return f"{table}\n{bullets}" if bullets else table


def lead(first: FloatArray, second: FloatArray) -> int:
    """1 or −1 if one is clearly ahead on the same draws, and else 0."""
    gap = first - second
    return int(np.sign(gap.mean())) if abs(gap.mean()) > margin(gap) + _ROUNDING else 0


def margin(gap: FloatArray) -> float:
    """Half the width of the 95 % confidence interval of the mean."""
    return float(t.ppf(0.975, len(gap) - 1) * gap.std(ddof=1) / np.sqrt(len(gap)))


def share(fraction: float) -> str:
    return f"{100 * fraction:g} %"


def headline_table(results: Results) -> Section:
    (fraction,) = results.fractions

    def spread(key: Key) -> str:
        scores = results.accuracy(key)
        return f"{scores.mean():.3f} ± {scores.std(ddof=1):.3f}"

    rows = [["Method", "α", "Accuracy", "Tied", "Ties to first class", "Ties to second class"]]
    cuts = []
    for scan in SCANS:
        for value in results.values(scan):
            (g, alpha), key = scan.setting(value), Key(fraction, scan.name, value, REFINED)
            sides = [_mean(results, key._replace(ties=ties)) for ties in ("source", "sink")]
            rows.append([g, f"{alpha:g}", spread(key), f"{results.tied(key):.0f}", *sides])
            cuts.append(results.accuracy(key))
    findings = []
    for name in (BAYES, SPREADING):
        leads = [lead(results.accuracy(Key(fraction, name)), cut) for cut in cuts]
        findings.append(
            f"Of the {len(cuts)} cuts with a fixed g and α, {name} beats {leads.count(1)} and "
            f"loses to {leads.count(-1)}."
        )
    rows += [[name, "", spread(Key(fraction, name)), "", "", ""] for name in RIVALS]
    title = (
        f"Accuracy with {share(fraction)} of the vertices labelled and ties refined, over "
        f"{results.plan.draws} draws"
    )
    return Section(title, findings, rows)


def claim_table(results: Results) -> Section:
    """Whether the best α and β lie between the extremes, as the paper says."""
    rows = [["g", "Labelled", "Low end", "Best", "High end", "Best beats", "With ties refined"]]
    verdicts: dict[str, list[tuple[bool, bool]]] = {PLAIN: [], REFINED: []}
    rivals: dict[str, list[int]] = {BAYES: [], SPREADING: []}
    for scan in SCANS:
        for fraction in results.fractions:
            peaks = {ties: _peak(results, scan, fraction, ties) for ties in verdicts}
            for ties, (low, top, high) in peaks.items():
                ahead = [lead(results.accuracy(top), results.accuracy(end)) for end in (low, high)]
                verdicts[ties].append((ahead[0] > 0, ahead[1] > 0))
            for name, leads in rivals.items():
                top = peaks[REFINED][1]
                leads.append(lead(results.accuracy(Key(fraction, name)), results.accuracy(top)))
            cells = [
                f"{_mean(results, key)} at {scan.parameter} = {key.value:.2g}"
                for key in peaks[PLAIN]
            ]
            beaten = [_ENDS[verdicts[ties][-1]] for ties in (PLAIN, REFINED)]
            rows.append([scan.name, share(fraction), *cells, *beaten])
    n, plain = len(rows) - 1, verdicts[PLAIN]
    both, refined = (verdicts[ties].count((True, True)) for ties in (PLAIN, REFINED))
    holds = "holds" if both == n else "holds in part" if both else "does not hold"
    if (results.data.truth != UNKNOWN).sum() < _ENOUGH_LABELS:
        holds = "cannot be judged on so few labels"
    findings = [
        "Zhu and Segarra claim that the best α or β lies between the extremes. Here the claim "
        f"{holds}: the best value beats both ends of its range in {both} of {n} cases (the rows of "
        "the table). It beats the low end, which is the cardinality-based or all-or-nothing cut, "
        f"in {sum(low for low, _ in plain)}.",
        f"With ties refined, the best value beats both ends in {refined} of {n} cases.",
    ]
    findings += [
        f"Against the cut with ties refined and its best α or β, picked with hindsight, {name} "
        f"wins in {leads.count(1)} of {n} cases and loses in {leads.count(-1)}."
        for name, leads in rivals.items()
    ]
    return Section("Do the best α and β lie between the extremes?", findings, rows)


_ENOUGH_LABELS = 40  # With fewer, a single vertex moves the accuracy by several points.
_ENDS = {
    (True, True): "both ends",
    (True, False): "the low end",
    (False, True): "the high end",
    (False, False): "neither end",
}


def _peak(
    results: Results, scan: ParameterScan, fraction: float, ties: str
) -> tuple[Key, Key, Key]:
    keys = [Key(fraction, scan.name, value, ties) for value in results.values(scan)]
    return keys[0], max(keys, key=lambda key: results.accuracy(key).mean()), keys[-1]


def comparison_table(results: Results) -> Section:
    """Every method with its settings chosen on the labels alone, for each labelled fraction."""
    fractions = results.fractions
    cuts = {
        scan.name + rule: [Key(fraction, scan.name, None, ties) for fraction in fractions]
        for scan in SCANS
        for ties, rule in ((PLAIN, ""), (REFINED, ", ties refined"))
    }
    keys = cuts | {name: [Key(fraction, name) for fraction in fractions] for name in RIVALS}
    rows = [["Labelled", *map(share, fractions)]]
    rows += [[name, *(_mean(results, key) for key in row)] for name, row in keys.items()]
    strongest = [
        max(column, key=lambda key: results.accuracy(key).mean())
        for column in zip(*cuts.values(), strict=True)
    ]
    pairs = [("The best of Zhu and Segarra's cuts", strongest, name) for name in (BAYES, SPREADING)]
    pairs += [("The guided cut", keys[GUIDED], name) for name in (BAYES, TUNED, SPREADING)]
    pairs += [("The balanced cut", keys[BALANCED], name) for name in (BAYES, GUIDED)]
    findings = []
    for subject, row, name in pairs:
        leads = [
            lead(results.accuracy(ours), results.accuracy(theirs))
            for ours, theirs in zip(row, keys[name], strict=True)
        ]
        parts = [
            f"{verb} at {', '.join(f'{100 * f:g}' for f in where)} % labelled"
            for sign, verb in ((1, "wins"), (0, "no clear gap"), (-1, "loses"))
            if (where := [f for f, found in zip(fractions, leads, strict=True) if found == sign])
        ]
        findings.append(f"{subject}, against {name}: {'; '.join(parts)}.")
    return Section("Accuracy with α or β chosen by cross-validation", findings, rows)


def _mean(results: Results, key: Key) -> str:
    return f"{results.accuracy(key).mean():.3f}"


def scores_csv(results: Results) -> bytes:
    """One row for each method, setting and draw."""
    header = ["labelled", "method", "value", "ties", "draw", "accuracy", "tied", "chosen"]
    scores = results.scores.items()
    return to_csv([header, *([*k, i, *s] for k, draws in scores for i, s in enumerate(draws))])
