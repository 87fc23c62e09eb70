# Prints sandwich.json: the figures of sandwich, clubSandwich and glm on the studies
# that the tests generate. In the package's folder:
#
#   go test -run Peers -dump DIR; Rscript testdata/sandwich.R DIR > testdata/sandwich.json
#
# The figures in sandwich.json are from sandwich 3.0.2 and clubSandwich 0.5.8.

numbers <- function(x) paste0("[", paste(sprintf("%.13g", x), collapse = ","), "]")
object <- function(fields) paste0("{", paste0('\n"', names(fields), '":', fields, collapse = ","), "}")

figures <- function(path) {
  study <- read.csv(path)
  study <- study[study$block >= 0, ]
  study$w <- ave(study$y, study$block, FUN = length) / ave(study$y, study$block, study$arm, FUN = length)
  study$x2 <- study$x2 - 2000
  study$unit <- seq_len(nrow(study))
  # Every figure is for the last arm against the one before it.
  last <- max(study$arm)
  study$arm <- relevel(factor(study$arm), as.character(last - 1))
  term <- paste0("arm", last)
  two <- droplevels(study[study$arm %in% c(last - 1, last), ])

  errors <- function(formula) {
    fit <- lm(formula, study, weights = w)
    pair <- lm(formula, two, weights = w)
    jackknife <- function(fit, by) {
      clubSandwich::coef_test(fit, clubSandwich::vcovCR(fit, by, "CR3", inverse_var = FALSE), coefs = term)
    }
    object(c(
      hc3 = numbers(c(sqrt(sandwich::vcovHC(fit, "HC3")[term, term]), jackknife(pair, two$unit)$df)),
      `cluster-hc3` = numbers(c(jackknife(fit, study$block)$SE, jackknife(pair, two$block)$df)),
      hc1 = numbers(sqrt(sandwich::vcovHC(fit, "HC1")[term, term])),
      `cluster-hc1` = numbers(sqrt(sandwich::vcovCL(fit, study$block, type = "HC1")[term, term]))
    ))
  }
  ratio <- function(family) exp(coef(glm(event ~ arm, family, study, weights = w, epsilon = 1e-14))[term])
  object(c(
    plain = errors(y ~ arm), adjusted = errors(y ~ arm + x1 + x2 + x3),
    ratios = numbers(c(ratio(quasipoisson), ratio(quasibinomial)))
  ))
}

paths <- list.files(commandArgs(TRUE), "[.]csv$", full.names = TRUE)
writeLines(object(setNames(sapply(paths, figures), sub("[.]csv$", "", basename(paths)))))
