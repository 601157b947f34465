"""The plots of `report.html`, each an SVG element that needs no script and no network."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import pygal
from markupsafe import Markup
from pygal.style import Style

from harness.report.summary import Summary

# As on the page: a new finding, a known one, a difference, and what is neither good nor bad.
_RED, _GREY, _AMBER, _BLUE, _FAINT = "#b3261e", "#5b6575", "#d98a1f", "#2f6fb3", "#d8dce3"
# About as wide as a phone, so that its text stays legible there.
_WIDTH, _HEIGHT, _ROW_HEIGHT = 400, 260, 22
_LABEL_CHARACTERS = 32
_MOST_FEATURES = 12


@dataclass(frozen=True)
class Plot:
    name: str
    title: str
    caption: str
    svg: Markup


def _options(colors: tuple[str, ...], rows: int | None = None) -> dict[str, Any]:
    sizes = {f"{part}_font_size": 12 for part in ("label", "major_label", "legend", "title", "value")}
    style = Style(
        background="transparent",
        plot_background="transparent",
        font_family="system-ui, sans-serif",
        colors=colors,
        guide_stroke_color=_FAINT,
        major_guide_stroke_color=_FAINT,
        **sizes,
    )
    return {
        "style": style,
        "js": [],
        "width": _WIDTH,
        "height": _HEIGHT if rows is None else 70 + _ROW_HEIGHT * rows,
        "margin": 8,
        "disable_xml_declaration": True,
        "show_legend": len(colors) > 1,
        "legend_at_bottom": True,
        "truncate_label": -1,
        "max_scale": 5,
        "min_scale": 2,
    }


def _svg(chart: Any) -> Markup:
    return Markup(re.sub(r"<!--.*?-->", "", chart.render(is_unicode=True)))


def _steps(positions: list[int], end: int) -> list[tuple[int, int]]:
    points = [(0, 0)]
    for count, position in enumerate(sorted(positions)):
        points += [(position, count), (position, count + 1)]
    return [*points, (end, len(positions))]


def _discovery(summary: Summary) -> Plot:
    end = max([summary.tally.programs, *(listed.first_seen for listed in summary.findings)])
    chart = pygal.XY(show_dots=False, x_title="programs", order_min=0, **_options((_GREY, _RED)))
    known = [listed for listed in summary.findings if listed.finding.known_as]
    for name, findings in (("known", known), ("new", summary.new_findings)):
        chart.add(name, _steps([listed.first_seen for listed in findings], end), stroke_style={"width": 2})
    return Plot(
        "discovery",
        "Distinct findings",
        "While a line still climbs, a longer run will find more.",
        _svg(chart),
    )


def _short(label: str) -> str:
    """pygal never ends if the labels leave no room for the bars. A mode may be a long row of flags."""
    half = _LABEL_CHARACTERS // 2
    return label if len(label) <= _LABEL_CHARACTERS else f"{label[:half]}…{label[-half:]}"


def _bars(rows: list[tuple[str, float]], unit: str, color: str) -> Markup:
    chart = pygal.HorizontalBar(x_title=unit, **_options((color,), len(rows)))
    chart.x_labels = [_short(label) for label, _ in reversed(rows)]
    chart.add(unit, [round(value, 1) for _, value in reversed(rows)])
    return _svg(chart)


def _time(summary: Summary) -> Plot | None:
    spent = summary.tally.milliseconds + Counter(
        {"confirming and reducing": round(1000 * summary.triage_seconds)}
    )
    rows = [(work, milliseconds / 1000) for work, milliseconds in spent.most_common()]
    return (
        Plot("time", "Where the time went", "Summed over the workers.", _bars(rows, "seconds", _BLUE))
        if rows
        else None
    )


def _grid(summary: Summary) -> Plot | None:
    tally = summary.tally
    rows = [(name, 100 * tally.differed[name] / count) for name, count in sorted(tally.ran.items())]
    caption = "The programs that differed, known bugs included."
    return (
        Plot("targets", "Versions and modes", caption, _bars(rows, "% that differed", _AMBER))
        if rows
        else None
    )


def _features(summary: Summary) -> Plot | None:
    tally = summary.tally
    shares = [
        (f"{name} ({count})", 100 * count / tally.made[name]) for name, count in tally.differing.items()
    ]
    rows = sorted(shares, key=lambda row: (-row[1], row[0]))[:_MOST_FEATURES]
    caption = "Of the programs with a feature, the share that differed, and in brackets their number."
    return Plot("features", "Features", caption, _bars(rows, "% that differed", _AMBER)) if rows else None


def plots_of(summary: Summary) -> list[Plot]:
    if not summary.tally.programs:
        return []
    return [plot for make in (_discovery, _time, _grid, _features) if (plot := make(summary))]
