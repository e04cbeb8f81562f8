# loo exports a compare() of its own, which it has deprecated. It must not hide ours when loo is attached later.

.onAttach <- function(libname, pkgname) {
  folder <- system.file(package = "loo")
  if (nzchar(folder) && "compare" %in% parseNamespaceFile("loo", dirname(folder), mustExist = FALSE)$exports) {
    rules <- conflictRules("loo")
    conflictRules("loo", mask.ok = rules$mask.ok, exclude = union(rules$exclude, "compare"))
  }
}
