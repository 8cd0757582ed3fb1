"""The day-ahead opportunistic scheduler (Papadopoulos, Coit and Ezzat, 2022)."""
