"""Repeats one kernel on a file with a series in each line; for the LASSO, the first is the response.

python3 benchmarks/peers/kernels.py lasso|arma|search FILE COUNT
"""

import sys
import warnings

import numpy as np

warnings.simplefilter("ignore")
kernel, path, count = sys.argv[1:]
series = np.loadtxt(path, delimiter=",")
series -= series.mean(axis=1, keepdims=True)

if kernel == "lasso":
    from sklearn.linear_model import lars_path

    # LARS is exact, like Armar's path, and quicker here than coordinate descent.
    x, y = np.asfortranarray((series[1:] / series[1:].std(axis=1, keepdims=True)).T), series[0]
    smallest = np.abs(x.T @ y).max() / len(y) * (1e-2 if x.shape[0] < x.shape[1] else 1e-4)
    for _ in range(int(count)):
        lars_path(x, y, method="lasso", alpha_min=smallest, Gram="auto")
elif kernel == "search":
    from statsforecast.models import AutoARIMA

    # Armar's default search: stepwise, by BIC, with no differences. One fit first leaves any compiling to the start-up.
    model = AutoARIMA(d=0, max_p=12, max_q=12, seasonal=False, ic="bic", approximation=False, allowmean=False)
    model.fit(series[0])
    for _ in range(int(count)):
        for values in series:
            model.fit(values)
else:
    from statsmodels.tsa.arima.model import ARIMA

    warnings.simplefilter("ignore")
    for _ in range(int(count)):
        for values in series:
            ARIMA(values, order=(2, 0, 2), trend="n", concentrate_scale=True).fit(return_params=True)
