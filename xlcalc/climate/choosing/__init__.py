"""Which climate a run uses: a town's, a file's or a download."""
