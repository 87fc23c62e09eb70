# Matches each study that is named after the first argument with quickmatch at its
# defaults, and writes it with a column of blocks, under its name and that argument.
# The argument is "all", or "treated" for the effect on the treated.

arguments <- commandArgs(TRUE)
target <- if (arguments[1] == "treated") "1"

for (path in arguments[-1]) {
  study <- read.csv(path)
  space <- distances::distances(study[c("x1", "x2")], normalize = "studentize")
  study$block <- as.integer(quickmatch::quickmatch(space, factor(study$treat), target = target))
  write.csv(study, paste0(path, ".", arguments[1]), row.names = FALSE)
}
