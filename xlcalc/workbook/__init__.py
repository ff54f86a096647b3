"""Reading and filling appraisal workbooks by defined name, in a file or in Excel."""
