"""Runs ArviZ on each folder's fit.nc, or else its chains.h5, and writes what it finds beside it for ArviZTest."""
import sys
from pathlib import Path

import arviz as az
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

plt.switch_backend("agg")


def by_draw(array):
    """Chains end to end, and then the other dimensions."""
    return array.values.reshape(-1, *array.shape[2:]).astype(float)


def values(fit):
    """Each observed value among its replicates, under ArviZ's weights."""
    pits = az.loo_pit(fit)
    for name, observed in fit.observed_data.data_vars.items():
        replicates = fit.posterior_predictive[name]
        log_weights, _ = fit.log_likelihood[name].azstats.psislw()
        weights = np.exp(log_weights)
        draws = ["chain", "draw"]
        yield pd.DataFrame({
            "name": name,
            "type": str(replicates.dtype),
            "row": observed[observed.dims[0]],
            "observed": observed.astype(float),
            "below": (weights * (replicates < observed)).sum(draws),
            "at_most": (weights * (replicates <= observed)).sum(draws),
            "draws": 1 / (weights**2).sum(draws),
            "pit": pits[name],
        })


def given_others(fit, sample):
    """Whitens the replicates of a panel of a, b ~ x + (1 | area) by dense algebra on each area."""
    posterior = fit.posterior
    beta, sigma, delta = (by_draw(posterior[name]) for name in ["beta", "Sigma", "Delta"])
    items = pd.concat(
        sample.assign(y=sample[name], response=r, outcome=2 * (sample.wave - 1) + r)
        for r, name in enumerate(["a", "b"])
    ).dropna(subset="y")
    replicates = {}
    for r, name in enumerate(["a", "b"]):
        array = fit.posterior_predictive["y_" + name]
        replicates.update(zip([(r, row) for row in array["row_" + name].values], by_draw(array).T))
    for _, area in items.groupby("area"):
        outcome, person = area.outcome.values, area.person.to_numpy()
        own = beta[:, area.wave.values - 1, area.response.values]
        mean = own[..., 0] + own[..., 1] * area.x.values
        pairs = (slice(None), outcome[:, None], outcome)
        precision = np.linalg.inv(delta[pairs] + sigma[:, 0][pairs] * (person[:, None] == person))
        for unit in np.unique(person):
            mine = person == unit
            drawn = np.tile(area.y.values, (len(mean), 1))
            drawn[:, mine] = np.column_stack(
                [replicates[key] for key in zip(area.response[mine], area.index[mine])])
            root = np.linalg.cholesky(precision[:, mine][:, :, mine])
            z = np.linalg.solve(root, precision[:, mine] @ (drawn - mean)[..., None])[..., 0]
            yield pd.DataFrame({
                "mean": z.mean(1),
                "variance": (z**2).mean(1) - 1,
                "covariance": z.sum(1) ** 2 - (z**2).sum(1),
            })


def lognormal_moments(fit, sample):
    """Each person is a cluster of a, visits ~ 1 + (1 | person), so its effects have their prior."""
    beta, delta = by_draw(fit.posterior.beta)[:, 0, :, 0], by_draw(fit.posterior.Delta)
    mean = np.exp(beta[:, [1]] + delta[:, 1, [1]] / 2)
    replicates = fit.posterior_predictive
    first, second = sample.index[sample.wave == 1], sample.index[sample.wave == 2]
    a = by_draw(replicates.y_a.sel(row_a=first)) - beta[:, [0]]
    before, after = (by_draw(replicates.y_visits.sel(row_visits=rows)) / mean for rows in [first, second])
    return pd.DataFrame({
        "mean": (before - 1).ravel(),
        "across_waves": (before * after - np.exp(delta[:, 1, [1]])).ravel(),
        "across_families": (a * after - delta[:, 0, [1]]).ravel(),
    })


for folder in map(Path, sys.argv[1:]):
    export = folder / "fit.nc"
    fit = az.from_netcdf(export if export.exists() else folder / "chains.h5").load()
    az.summary(fit, round_to="none").to_csv(folder / "summary.csv", index_label="variable")
    if "log_likelihood" not in fit:
        continue
    plots = [az.plot_ppc_dist(fit), az.plot_loo_pit(fit)]
    panels = [" ".join(sorted(axes.get_title() for axes in plot.viz["figure"].item().axes)) for plot in plots]
    plt.close("all")
    pd.DataFrame([{"elpd": az.loo(fit).elpd, "ppc": panels[0], "pit": panels[1]}]).to_csv(folder / "arviz.csv")
    pd.concat(values(fit)).to_csv(folder / "values.csv")

    sample = pd.read_csv(folder.parent / "sample.csv")
    sample.index += 2
    if folder.name == "panel":
        pd.concat(given_others(fit, sample)).to_csv(folder / "errors.csv", index=False)
    if folder.name == "mixed-panel":
        lognormal_moments(fit, sample).to_csv(folder / "errors.csv", index=False)
