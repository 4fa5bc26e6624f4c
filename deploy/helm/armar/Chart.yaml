apiVersion: v2
name: armar
description: Coordinators and workers that backtest forecasts of time series.
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: ">=1.27.0-0"
keywords: [forecasting, backtesting, econometrics]
