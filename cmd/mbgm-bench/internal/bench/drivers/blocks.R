# Blocks a CSV file with quickmatch or quickblock at their defaults.
#
# Usage: Rscript blocks.R quickmatch IN OUT COVARIATES TREATMENT
#        Rscript blocks.R quickblock IN OUT COVARIATES MIN_SIZE

args <- commandArgs(trailingOnly = TRUE)
data.table::setDTthreads(0)
units <- data.table::fread(args[2], data.table = FALSE)
space <- distances::distances(units[strsplit(args[4], ",")[[1]]], normalize = "studentize")
blocks <- switch(args[1],
  quickmatch = quickmatch::quickmatch(space, units[[args[5]]]),
  quickblock = quickblock::quickblock(space, size_constraint = as.integer(args[5]))
)
units$block <- as.integer(blocks)
data.table::fwrite(units, args[3])
