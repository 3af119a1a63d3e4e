"""Frontiers and knees: the paper's Figures 10, 13 and 14, and the trade-off against mass."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from betaflow.pipeline import style
from betaflow.pipeline.step import Step

from .labels import CVAR, LOAD, MODELS

MEAN = f"Mean of {LOAD}"


def domain_panels(designs: pd.DataFrame, x: str, label: str) -> tuple[Figure, dict[str, Any]]:
    """A panel a domain, with all its designs and its frontier."""
    count = designs["domain"].nunique()
    figure, axes = style.panels(count // 4, 4, height=0.8 + 0.42 * count, squeeze=False)
    panels = dict(zip(sorted(designs["domain"].unique()), axes.flat, strict=True))
    for domain, rows in designs.groupby("domain"):
        ax, frontier = panels[domain], rows[rows["on_frontier"]].sort_values(x)
        ax.scatter(
            rows[x], rows["cvar"], s=4, color=style.GREY, linewidths=0, label="Designs", rasterized=True
        )
        ax.plot(frontier[x], frontier["cvar"], "o-", color=style.BLUE, markersize=3, label="Frontier")
        ax.set_title(domain)
    for ax in axes[-1]:
        ax.set_xlabel(label)
    for ax in axes[:, 0]:
        ax.set_ylabel(CVAR)
    style.letter(axes)
    return figure, panels


def frontiers(designs: pd.DataFrame) -> Figure:
    figure, _ = domain_panels(designs, "mean", MEAN)
    style.legend_below(figure)
    return figure


def mass_frontiers(designs: pd.DataFrame, shortlist: pd.DataFrame) -> Figure:
    figure, panels = domain_panels(designs, "mass", "Relative mass")
    for domain, rows in shortlist[shortlist["found"]].groupby("domain"):
        panels[domain].plot(rows["mass"], rows["cvar"], "D", color=style.RED, label="Shortlist")
    style.legend_below(figure)
    return figure


def knee_map(knees: pd.DataFrame, x: str, y: str, **labels: Any) -> Figure:
    figure, axes = style.panels(1, 2, height=3.2, sharex=True, sharey=True)
    for ax, model in zip(axes, ("trees", "solver"), strict=True):
        rows = knees[knees["model"] == model]
        marks = zip(rows.iterrows(), cycle("os^D"), cycle([*style.COLOURS, style.BLACK, style.GREY]))
        for order, ((_, knee), marker, colour) in enumerate(marks):
            size = 5 + 1.6 * order  # so that knees which coincide stay visible
            ax.plot(
                knee[x], knee[y], marker, color=colour, fillstyle="none", markersize=size, label=knee.domain
            )
        ax.set(title=MODELS[model], **labels)
        ax.margins(0.15)
    style.letter(axes)
    style.legend_below(figure, spacing=1.6)
    return figure


def main(step: Step) -> None:
    knees = step.read("knees")
    reach = 2 + 1.2 * max(knees["mean_penalty"].max(), 100 - knees["tail_retention"].min())
    figures = {
        "fig10_frontiers": frontiers(step.read("frontiers").query("model == 'trees'")),
        "fig13_knee_map": knee_map(knees, "mean", "cvar", xlabel=MEAN, ylabel=CVAR),
        "fig14_trade_off": knee_map(
            knees,
            "mean_penalty",
            "tail_retention",
            xlabel="Mean penalty (%)",
            ylabel="Tail retention (%)",
            xlim=(-0.2 * reach, reach),
            ylim=(100 - reach, 100 + 0.2 * reach),
        ),
        "extra_mass_frontiers": mass_frontiers(step.read("mass_frontiers"), step.read("shortlist")),
    }
    style.save_figures(figures, step.outputs)
