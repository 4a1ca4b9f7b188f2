"""Operation lists as ERP systems export them and people type them: a row for each operation.

`delimited` and `workbook` give sheets of cells; `columns` finds what each column means; `table` keeps the rows that
matter; `numbers`, `durations`, `dates` and `priorities` read the cells; `jobs` and `routes` put the orders together.
"""
