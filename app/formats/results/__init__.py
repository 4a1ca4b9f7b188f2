"""What a schedule looks like as a list, a workbook and a chart."""
