# Repeats ProteoSign Local's statistics with limma. In this folder, run: Rscript analysis.R
# Reads parameters.txt, proteins.tsv, samples.tsv and status.tsv; also weights.tsv and covariate.tsv where the
# values differ in precision, and imputed.tsv where gaps were filled.
# Writes results-limma.tsv and plots.pdf.

library(limma)

read_tsv <- function(file) read.delim(file, colClasses = "character", na.strings = character(), check.names = FALSE)
parameters <- readLines("parameters.txt", warn = FALSE)
parameter <- function(name) parameters[match(name, parameters) + 1]

samples <- read_tsv("samples.tsv")
results <- read_tsv("status.tsv") # a row per protein and comparison; "tested" where the filters let it through
read_matrix <- function(file) {
  cells <- read_tsv(file)
  matrix(as.numeric(unlist(cells[-1])), nrow(cells), dimnames = list(cells[[1]], samples$sample))
}
intensities <- read_matrix("proteins.tsv")
# The prior variance follows the covariate or, without one, the mean intensity. A reference has a coefficient like a
# condition's, and a weight for its smaller, technical, variance.
weights <- if (file.exists("weights.tsv")) read_matrix("weights.tsv")
trend <- if (file.exists("covariate.tsv")) as.numeric(read_tsv("covariate.tsv")$covariate) else TRUE
imputed <- if (parameter("!LocalImputation") != "none") read_matrix("imputed.tsv") == 1

# The model is ~ condition + mixture, and + subject for paired samples.
indicators <- function(values, levels = unique(values)) outer(values, levels, "==") + 0
blocks <- indicators(samples$mixture)
if (parameter("!LocalPaired") == "true") blocks <- cbind(blocks, indicators(samples$subject))

# An imputed value counts only in comparisons of its own condition, and only if one of the two has the protein.
values_for <- function(pair) {
  if (is.null(imputed)) return(intensities)
  own <- samples$condition %in% pair
  measured <- rowSums((!is.na(intensities) & !imputed)[, own, drop = FALSE]) > 0
  replace(intensities, imputed & !outer(measured, own, "&"), NA)
}

# With the denominator as the baseline the contrast is a coefficient, whose variance is exact even where values
# are missing. As the last column, it is the one that becomes NA if a protein's samples cannot estimate it.
compare <- function(numerator, denominator) {
  others <- setdiff(samples$condition, c(numerator, denominator))
  design <- cbind(blocks, indicators(samples$condition, c(others, numerator)))
  values <- values_for(c(numerator, denominator))
  invisible(capture.output(fit <- suppressWarnings(lmFit(values, design, weights = weights))))
  # From limma 3.62, legacy = TRUE selects the estimate of the prior that earlier versions made.
  legacy <- if ("legacy" %in% names(formals(eBayes))) list(legacy = TRUE)
  fit <- suppressWarnings(do.call(eBayes, c(list(fit, trend = trend), legacy)))
  last <- ncol(design)
  log2fc <- fit$coefficients[, last]
  se <- fit$stdev.unscaled[, last] * sqrt(fit$s2.post)
  margin <- suppressWarnings(qt(0.975, fit$df.total)) * se
  cbind(log2fc, ci_low = log2fc - margin, ci_high = log2fc + margin, t = fit$t[, last], p = fit$p.value[, last], se)
}

# The cross-talk guard is ProteoSign Local's own rule. Where much changes, unchanged proteins shift a little too.
guarded_p <- function(tests, peptides) {
  d <- tests[, "log2fc"]
  shift <- 0.2 * sqrt(mean(ifelse(p.adjust(tests[, "p"], "BH") < 0.05, pmin(d^2, 9), 0)))
  own_share <- ifelse(is.na(peptides), 0, 1 / pmax(peptides, 1))
  pmax(tests[, "p"], 2 * pnorm(-abs(d) / sqrt(tests[, "se"]^2 + shift^2 * (1 + own_share))))
}
is_guarded <- identical(parameter("!LocalCrossTalkGuard"), "true")

if (capabilities("cairo")) cairo_pdf("plots.pdf", onefile = TRUE) else pdf("plots.pdf")
boxplot(intensities, las = 2, cex.axis = 0.7, ylab = "log2 intensity", main = "Values in the model")

threshold <- as.numeric(parameter("Pthreshold"))
statistics <- matrix(NA_real_, nrow(results), 6, dimnames = list(NULL, c("log2fc", "ci_low", "ci_high", "t", "p", "adj_p")))
comparisons <- unique(results[results$status == "tested", c("numerator", "denominator")])
for (i in seq_len(nrow(comparisons))) {
  numerator <- comparisons$numerator[i]
  denominator <- comparisons$denominator[i]
  rows <- which(results$numerator == numerator & results$denominator == denominator & results$status == "tested")
  fitted <- match(results$protein[rows], rownames(intensities))
  tests <- compare(numerator, denominator)[fitted, , drop = FALSE]
  adj_p <- p.adjust(tests[, "p"], "BH")
  statistics[rows, ] <- cbind(tests[, 1:5, drop = FALSE], adj_p)
  guarded <- if (is_guarded) p.adjust(guarded_p(tests, as.numeric(results$peptides[rows])), "BH") else adj_p
  if (is_guarded) results$adj_p_guarded[rows] <- as.character(guarded)
  call <- ifelse(guarded < threshold, ifelse(tests[, "log2fc"] > 0, "up", "down"), ifelse(adj_p < threshold, "marginal", ""))
  results$call[rows] <- call

  title <- paste(numerator, "vs", denominator)
  colours <- ifelse(call == "", "grey60", "#D55E00")
  shapes <- ifelse(call == "marginal", 1, 16)
  plot(tests[, "log2fc"], -log10(pmax(tests[, "p"], 1e-300)), pch = shapes, col = colours, main = title,
       xlab = "log2 fold change", ylab = "-log10 p")
  plot(rowMeans(intensities, na.rm = TRUE)[fitted], tests[, "log2fc"], pch = shapes, col = colours, main = title,
       xlab = "mean log2 intensity", ylab = "log2 fold change")
  hist(tests[, "p"], breaks = seq(0, 1, 0.05), main = title, xlab = "p")
}
invisible(dev.off())

quoted <- function(text) ifelse(grepl("\"", text, useBytes = TRUE), paste0("\"", gsub("\"", "\"\"", text, useBytes = TRUE), "\""), text)
results[] <- lapply(results, quoted)
write.table(cbind(results[1:5], statistics, results[-(1:5)]), "results-limma.tsv", sep = "\t", quote = FALSE, row.names = FALSE, na = "")
