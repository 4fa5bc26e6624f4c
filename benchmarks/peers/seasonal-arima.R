# Reads a monthly series from each line of the standard input, and prints auto.arima's next three values for it.
suppressMessages(library(forecast))

for (line in readLines("stdin")) {
  series <- ts(as.numeric(strsplit(line, ",")[[1]]), frequency = 12)
  cat(format(forecast(auto.arima(series), h = 3)$mean, digits = 15), "\n")
}
