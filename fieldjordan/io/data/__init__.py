"""Data files: tables, Matrix Market, SMS, MeatAxe, npy and JSON. Each reader finds a `Grid` of cells."""
