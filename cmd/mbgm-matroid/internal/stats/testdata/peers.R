# Prints peers.json: the figures of quickmatch, quickblock and glm on the studies
# that the tests generate. In the package's folder:
#
#   go test -run Peers -dump DIR; Rscript testdata/peers.R DIR > testdata/peers.json
#
# The figures in peers.json are from quickmatch 0.2.2.9000 and quickblock 0.2.1.9000.

array <- function(items) paste0("[", paste(items, collapse = ","), "]")
numbers <- function(x) array(sprintf("%.13g", x[!is.na(x)]))
object <- function(fields) paste0("{", paste0('\n"', names(fields), '":', fields, collapse = ","), "}")
by_pair <- function(m) t(m)[upper.tri(m)]
estimate <- function(e) {
  object(c(effects = numbers(by_pair(e$effects)), variances = numbers(by_pair(e$effect_variances))))
}

figures <- function(path) {
  study <- read.csv(path)
  arm <- factor(study$arm)
  x <- study[c("x1", "x2", "x3")]
  # The same model as x. Uncentred, x2 (about 2000) costs lm_match's variances ten digits.
  centred <- scale(x, scale = FALSE)
  block <- ifelse(study$block < 0, NA, study$block)
  matching <- quickmatch::qm_matching(block)
  balance <- function(...) {
    numbers(sapply(quickmatch::covariate_balance(arm, x, ..., all_differences = TRUE)$all_diffs, by_pair))
  }
  targeted <- function(target) {
    object(c(
      target = if (is.null(target)) "null" else array(tolower(levels(arm) %in% target)),
      weights = numbers(quickmatch::matching_weights(arm, matching, target)),
      after = balance(matching, target),
      plain = estimate(quickmatch::lm_match(study$y, arm, matching, NULL, target)),
      adjusted = estimate(quickmatch::lm_match(study$y, arm, matching, centred, target))
    ))
  }
  object(c(
    before = balance(),
    targets = array(sapply(list(NULL, "1", setdiff(levels(arm), "1")), targeted)),
    blocked = estimate(quickblock::blocking_estimator(study$y, quickblock::qb_blocking(block), arm)),
    propensity = numbers(fitted(glm(arm == 1 ~ x1 + x2 + x3, binomial, study, epsilon = 1e-14)))
  ))
}

paths <- list.files(commandArgs(TRUE), "[.]csv$", full.names = TRUE)
writeLines(object(setNames(suppressWarnings(sapply(paths, figures)), sub("[.]csv$", "", basename(paths)))))
