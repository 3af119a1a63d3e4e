"""The paper's Figures 4 to 6, and ours."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from betaflow.pipeline import style
from betaflow.pipeline.step import Step

from .labels import AXES, METHODS, PROBLEMS
from .problem import DESIGN

LEVELS = (0.1, 0.2, 0.4, 0.8)
NO_ANSWER = 300.0  # per cent: where a run without a recommendation is drawn
SEARCHED = ("branin", "beam_sd30", "beam_sd20")


def convergence(scores: pd.DataFrame) -> Figure:
    figure, axes = style.panels(2, 4, 4.4, sharey=True, sharex="row")
    scores = scores.assign(error=(100 * scores["excess"].abs()).clip(0.01, NO_ANSWER / 2).fillna(NO_ANSWER))
    for row, problem in zip(axes, SEARCHED, strict=False):
        for ax, (method, name) in zip(row, METHODS.items(), strict=True):
            own = scores[(scores["problem"] == problem) & (scores["method"] == method)]
            errors = own.groupby("evaluations")["error"]
            low, middle, high = (
                errors.quantile(share, interpolation="nearest") for share in (0.25, 0.5, 0.75)
            )
            ax.fill_between(low.index, low, high, alpha=0.25, lw=0, label="Middle half of the runs")
            ax.plot(middle, label="Median")
            ax.set(yscale="log", xlabel="Evaluations", title=name, ylim=(0.007, 500))
        row[0].set_yticks([0.01, 0.1, 1, 10, NO_ANSWER], ["≤ 0.01", "0.1", "1", "10", "no answer"])
        row[0].set_ylabel(f"{PROBLEMS[problem]}: error (%)")
    style.letter(axes)
    style.legend_below(figure)
    return figure


def successes(scores: pd.DataFrame) -> Figure:
    figure, axes = style.panels(1, 3, sharey=True)
    for ax, problem in zip(axes, SEARCHED, strict=True):
        for (method, name), marker in zip(METHODS.items(), style.MARKERS, strict=False):
            part = scores[(scores["problem"] == problem) & (scores["method"] == method)]
            ax.plot(100 * part.groupby("evaluations")["success"].mean(), marker=marker, ms=3, label=name)
        ax.set(xlabel="Evaluations", title=PROBLEMS[problem])
    axes[0].set(ylabel="Successful runs (%)", ylim=(-3, 103))
    style.letter(axes)
    style.legend_below(figure)
    return figure


def tie_beam(structure: Any) -> Figure:
    figure, ax = style.panels(height=2.3)
    length, arrow = structure.length, {"arrowstyle": "->", "color": style.RED, "lw": 1.5}
    ax.add_patch(Rectangle((0, -0.4), length, 0.8, facecolor=style.LIGHT, edgecolor=style.BLACK))
    ax.plot([0, length], [0.2, 0.2], color=style.BLUE, label="Tendon: force $P$, at $e$ above the axis")
    ax.plot([0, 0], [-2, 2], "-.", color=style.GREY, label="Axis of symmetry")
    coils = np.r_[0, 0, np.tile([1, -1], 3), 0, 0]
    inner, end, turning = structure.springs
    for x, name in ((structure.inner_support, f"{inner:g} $k_A$"), (length, f"{end:g} $k_B$")):
        ax.plot(x + 0.15 * coils, np.linspace(-0.4, -1.8, len(coils)), color=style.BLACK, lw=1)
        ax.plot([x - 0.4, x + 0.4], [-1.8, -1.8], color=style.BLACK, lw=2)
        ax.text(x - 0.3, -1.2, name, ha="right")
    angles = np.linspace(0, 5 * np.pi, 80)
    ax.plot(
        length + 0.5 + angles * np.cos(angles) / 32, angles * np.sin(angles) / 32, color=style.BLACK, lw=1
    )
    ax.text(length + 0.5, -0.95, f"{turning:g} $k_B$")
    ax.annotate("", (length, 0.4), (length, 2), arrowprops=arrow)
    ax.annotate(
        "", (length + 0.7, 0.7), (length - 0.7, 0.7), arrowprops={**arrow, "connectionstyle": "arc3,rad=-0.6"}
    )
    ax.text(length - 0.8, 1.4, "Weight, and the roof's thrust and moment", ha="right")
    ax.set(xlabel="$x$ (m)", xlim=(-0.5, length + 2), yticks=[], aspect="equal")
    ax.spines["left"].set_visible(False)
    ax.grid(False)
    style.legend_below(figure)
    return figure


def sections(table: pd.DataFrame) -> Figure:
    figure, axes = style.panels(1, 3, 2.9)
    for ax, (fixed, plane) in zip(axes, table.groupby("fixed", sort=False), strict=True):
        x, y = (name for name in DESIGN if name != fixed)
        sparse, exact = (
            part.pivot(index=y, columns=x, values="reliability")
            for _, part in plane.groupby("source", sort=False)
        )
        shading = ax.contourf(sparse.columns, sparse.index, sparse, [*LEVELS, 1.001])
        ax.contour(
            exact.columns,
            exact.index,
            exact,
            [LEVELS[0], LEVELS[-1]],
            colors=style.RED,
            linewidths=0.8,
            linestyles=[":", "-"],
        )
        ax.set(xlabel=AXES[x], ylabel=AXES[y], title=f"{fixed.capitalize()} {plane[fixed].iloc[0]:.4g}")
    for level, line in ((LEVELS[0], ":"), (LEVELS[-1], "-")):
        ax.plot([], [], line, color=style.RED, lw=0.8, label=f"Mechanics, {level}")
    figure.colorbar(shading, ax=axes, label="Π P[$g_i$ ≤ 0], sparse processes", format="%.1f")
    style.letter(axes)
    style.legend_below(figure)
    return figure


def trade_off(curves: pd.DataFrame) -> Figure:
    figure, ax = style.panels()
    for (problem, covered), part in curves[curves["feasible"]].groupby(["problem", "covered"]):
        label = f"{PROBLEMS[str(problem)]}{', with cover' if covered else ''}"
        colour = style.BLUE if problem == "beam_sd30" else style.RED
        ax.plot(1 - part["target"], part["cost"], "s--" if covered else "o-", color=colour, ms=3, label=label)
    ax.set(xscale="log", xlabel="Allowed failure probability of each limit state", ylabel="Least cost (£)")
    ax.invert_xaxis()
    style.legend_below(figure, 2)
    return figure


def main(step: Step) -> None:
    figures = {
        "fig04_convergence": convergence(step.read("convergence")),
        "fig05_tie_beam": tie_beam(step.settings.beam.structure),
        "fig06_sections": sections(step.read("sections")),
        "extra_successes": successes(step.read("convergence")),
        "extra_trade_off": trade_off(step.read("trade_off")),
    }
    style.save_figures(figures, step.outputs)
