# Reads studies as CSV on standard input, and prints quickmatch's blocks for each as JSON.

studies <- read.csv(file("stdin"))

array <- function(items) paste0("[", paste(items, collapse = ","), "]")

blocks <- function(target) {
  array(sapply(split(studies, studies$run), function(study) {
    space <- distances::distances(study[c("x1", "x2")], normalize = "studentize")
    block <- as.integer(quickmatch::quickmatch(space, factor(study$treat), target = target))
    array(ifelse(is.na(block), -1L, block))
  }))
}

cat('{"all":', blocks(NULL), ',"treated":', blocks("1"), "}\n")
