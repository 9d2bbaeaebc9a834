"""The numerical examples as an Excel workbook with live formulas."""
