# Repeats ProteoSign Local's statistics with limma. In this folder, run: Rscript analysis.R
# Reads parameters.txt, proteins.tsv, samples.tsv, terms.tsv, comparisons.tsv and status.tsv; also weights.tsv,
# covariate.tsv, imputed.tsv and model.tsv, where the analysis had them. For sites, the folder proteome may hold the
# same files for their total proteome.
# Writes results-limma.tsv and plots.pdf.

library(limma)

read_tsv <- function(file) read.delim(file, colClasses = "character", na.strings = character(), check.names = FALSE)
parameters <- readLines("parameters.txt", warn = FALSE)
parameter <- function(name) parameters[match(name, parameters) + 1]

read_experiment <- function(folder) {
  in_folder <- function(file) file.path(folder, file)
  samples <- read_tsv(in_folder("samples.tsv"))
  terms <- read_tsv(in_folder("terms.tsv"))
  comparisons <- read_tsv(in_folder("comparisons.tsv"))
  results <- read_tsv(in_folder("status.tsv")) # a row per protein and comparison; "tested" where the filters let it through
  read_matrix <- function(file) {
    cells <- read_tsv(in_folder(file))
    matrix(as.numeric(unlist(cells[-1])), nrow(cells), dimnames = list(cells[[1]], samples$sample))
  }
  intensities <- read_matrix("proteins.tsv")
  choices <- if (file.exists(in_folder("model.tsv"))) read_tsv(in_folder("model.tsv")) else list(paired = parameter("!LocalPaired"), prior_trend = "true")
  # The prior variance follows the covariate or, without one, the mean intensity. A reference has a coefficient like a
  # condition's, and a weight for its smaller, technical, variance.
  weights <- if (file.exists(in_folder("weights.tsv"))) read_matrix("weights.tsv")
  trend <- if (file.exists(in_folder("covariate.tsv"))) as.numeric(read_tsv(in_folder("covariate.tsv"))$covariate) else choices$prior_trend == "true"
  imputed <- if (parameter("!LocalImputation") != "none") read_matrix("imputed.tsv") == 1

  # The model is ~ condition + mixture + covariates, and + subject for paired samples. To compare groups of subjects or of
  # mixtures, that term gives way to a correlation. A trend has its slope and series in place of the conditions.
  indicators <- function(values, levels = unique(values)) outer(values, levels, "==") + 0
  is_sample <- samples$role == "sample"
  # A mean ratio is tested against zero in a model without mixtures, subjects or an intercept, whose categories are centred.
  adjusted_for <- function(correlated, trend_name, keeps_level) {
    covariates <- lapply(grep("^(number|category): ", names(terms)), function(column) {
      if (sub("^[a-z]+", "trend", names(terms)[column]) == trend_name) NULL
      else if (startsWith(names(terms)[column], "number")) as.numeric(terms[[column]])
      else scale(indicators(terms[[column]]), center = keeps_level, scale = FALSE)
    })
    if (keeps_level) return(do.call(cbind, covariates))
    cbind(if (correlated != "mixture") indicators(samples$mixture) else rep(1, nrow(samples)),
          if (choices$paired == "true" && correlated != "subject") indicators(samples$subject),
          do.call(cbind, covariates),
          indicators(samples$condition, unique(samples$condition[!is_sample])))
  }

  # An imputed value counts only in comparisons of its own condition, and only if one of those has the protein.
  values_for <- function(own) {
    if (is.null(imputed)) return(intensities)
    measured <- rowSums((!is.na(intensities) & !imputed)[, own, drop = FALSE]) > 0
    replace(intensities, imputed & !outer(measured, own, "&"), NA)
  }

  # The columns are combined so that the contrast is a coefficient, whose variance is exact even where values are
  # missing. As the last column, it is the one that becomes NA if a protein's samples cannot estimate it.
  contrast_columns <- function(contrast) {
    groups <- indicators(samples$condition, unique(samples$condition[is_sample]))
    last <- which.max(contrast)
    own <- groups[, last] / contrast[last]
    cbind((groups - outer(own, contrast))[, -last, drop = FALSE], own)
  }

  compare <- function(comparison, slope) {
    if (is.null(slope)) {
      contrast <- as.numeric(comparison[-(1:4)])
      tested <- contrast_columns(contrast)
      values <- values_for(samples$condition %in% unique(samples$condition[is_sample])[contrast != 0])
    } else {
      tested <- cbind(indicators(terms[[sub("^trend", "series", comparison[[2]])]]), ifelse(is.na(slope), 0, slope))
      values <- values_for(is_sample & samples$condition %in% samples$condition[!is.na(slope)])
      values[, is.na(slope)] <- NA
    }
    design <- cbind(adjusted_for(comparison[[3]], comparison[[2]], is.null(slope) && abs(sum(contrast)) > 0.5), tested)
    # The correlation is the app's estimate. With statmod installed, duplicateCorrelation() gives it too.
    block <- if (comparison[[3]] != "") ifelse(is_sample, paste("of", samples[[comparison[[3]]]]), seq_along(is_sample))
    invisible(capture.output(fit <- suppressWarnings(
      lmFit(values, design, weights = weights, block = block, correlation = as.numeric(comparison[[4]])))))
    # From limma 3.62, legacy = TRUE selects the estimate of the prior that earlier versions made.
    legacy <- if ("legacy" %in% names(formals(eBayes))) list(legacy = TRUE)
    fit <- suppressWarnings(do.call(eBayes, c(list(fit, trend = trend), legacy)))
    last <- ncol(design)
    log2fc <- fit$coefficients[, last]
    se <- fit$stdev.unscaled[, last] * sqrt(fit$s2.post)
    margin <- suppressWarnings(qt(0.975, fit$df.total)) * se
    cbind(log2fc, ci_low = log2fc - margin, ci_high = log2fc + margin, t = fit$t[, last], p = fit$p.value[, last], se, df = fit$df.total)
  }

  # The rows of `results` that a comparison tests, with their tests. Sites that share all their values are fitted as one.
  place <- rep(seq_len(nrow(comparisons)), each = nrow(results) / nrow(comparisons))
  test <- function(i) {
    rows <- which(place == i & results$status == "tested")
    slope <- if (comparisons[i, 2] != "") as.numeric(terms[[comparisons[i, 2]]])
    fitted <- match((if (is.null(results$fitted_as)) results$protein else results$fitted_as)[rows], rownames(intensities))
    list(rows = rows, span = if (is.null(slope)) 1 else diff(range(slope[is_sample], na.rm = TRUE)),
         means = rowMeans(intensities, na.rm = TRUE)[fitted], tests = compare(comparisons[i, ], slope)[fitted, , drop = FALSE])
  }
  list(results = results, titles = comparisons[[1]], intensities = intensities, test = test, tested = unique(place[results$status == "tested"]))
}

# The cross-talk guard is ProteoSign Local's own rule. Where much changes, unchanged proteins shift a little too.
guarded_p <- function(tests, peptides, span) {
  d <- tests[, "log2fc"]
  shift <- 0.2 * sqrt(mean(ifelse(p.adjust(tests[, "p"], "BH") < 0.05, pmin(d^2, 9 / span^2), 0)))
  own_share <- ifelse(is.na(peptides), 0, 1 / pmax(peptides, 1))
  pmax(tests[, "p"], 2 * pnorm(-abs(d) / sqrt(tests[, "se"]^2 + shift^2 * (1 + own_share))))
}
is_guarded <- identical(parameter("!LocalCrossTalkGuard"), "true")

# A site's change less its protein's. The variances add up, and the degrees of freedom are Satterthwaite's.
corrected_for <- function(site, protein) {
  log2fc <- site[, "log2fc"] - protein[, "log2fc"]
  variance <- site[, "se"]^2 + protein[, "se"]^2
  df <- variance^2 / (site[, "se"]^4 / site[, "df"] + protein[, "se"]^4 / protein[, "df"])
  p <- 2 * pt(-abs(log2fc) / sqrt(variance), df)
  cbind(protein_log2fc = protein[, "log2fc"], corrected_log2fc = log2fc, corrected_p = p, corrected_adj_p = p.adjust(p, "BH"))
}

experiment <- read_experiment(".")
proteome <- if (dir.exists("proteome")) read_experiment("proteome")
results <- experiment$results

if (capabilities("cairo")) cairo_pdf("plots.pdf", onefile = TRUE) else pdf("plots.pdf")
boxplot(experiment$intensities, las = 2, cex.axis = 0.7, ylab = "log2 intensity", main = "Values in the model")

threshold <- as.numeric(parameter("Pthreshold"))
least_change <- as.numeric(parameter("!LocalMinLog2FC"))
statistics <- matrix(NA_real_, nrow(results), 6, dimnames = list(NULL, c("log2fc", "ci_low", "ci_high", "t", "p", "adj_p")))
for (i in experiment$tested) {
  comparison <- experiment$test(i)
  rows <- comparison$rows
  span <- comparison$span
  tests <- comparison$tests
  adj_p <- p.adjust(tests[, "p"], "BH")
  statistics[rows, ] <- cbind(tests[, 1:5, drop = FALSE], adj_p)
  guarded <- if (is_guarded) p.adjust(guarded_p(tests, as.numeric(results$peptides[rows]), span), "BH") else adj_p
  if (is_guarded) results$adj_p_guarded[rows] <- as.character(guarded)
  call <- ifelse(guarded < threshold, ifelse(tests[, "log2fc"] > 0, "up", "down"), ifelse(adj_p < threshold, "marginal", ""))
  call[abs(tests[, "log2fc"]) * span < least_change] <- ""
  results$call[rows] <- call
  if (i %in% proteome$tested) {
    proteins <- proteome$test(i)
    partners <- match(results$protein_in_proteome[rows], proteome$results$protein[proteins$rows])
    corrected <- corrected_for(tests, proteins$tests[partners, , drop = FALSE])
    results[rows, colnames(corrected)] <- ifelse(is.na(corrected), "", as.character(corrected))
    is_called <- (corrected[, 4] < threshold & abs(corrected[, 2]) * span >= least_change) %in% TRUE
    results$corrected_call[rows] <- ifelse(is_called, ifelse(corrected[, 2] > 0, "up", "down"), "")
  }

  title <- experiment$titles[i]
  colours <- ifelse(call == "", "grey60", "#D55E00")
  shapes <- ifelse(call == "marginal", 1, 16)
  plot(tests[, "log2fc"], -log10(pmax(tests[, "p"], 1e-300)), pch = shapes, col = colours, main = title,
       xlab = "log2 fold change", ylab = "-log10 p")
  plot(comparison$means, tests[, "log2fc"], pch = shapes, col = colours, main = title,
       xlab = "mean log2 intensity", ylab = "log2 fold change")
  hist(tests[, "p"], breaks = seq(0, 1, 0.05), main = title, xlab = "p")
}
invisible(dev.off())

quoted <- function(text) ifelse(grepl("\"", text, useBytes = TRUE), paste0("\"", gsub("\"", "\"\"", text, useBytes = TRUE), "\""), text)
results[c("fitted_as", "protein_in_proteome")] <- NULL
results[] <- lapply(results, quoted)
write.table(cbind(results[1:5], statistics, results[-(1:5)]), "results-limma.tsv", sep = "\t", quote = FALSE, row.names = FALSE, na = "")
