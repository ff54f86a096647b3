"""Drawing the templates with openpyxl. A run needs none of this: `workbook` reads and fills them."""
