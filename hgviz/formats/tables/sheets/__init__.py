"""The filled cells of a workbook's sheets, with a module for each kind of workbook."""
