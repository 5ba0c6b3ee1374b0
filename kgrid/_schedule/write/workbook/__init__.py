"""Results added to the user's own workbook. Saving through openpyxl would drop charts and stored values."""
