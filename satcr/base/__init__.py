"""What every other package may use: errors, files, time, and the set-up of numba and HiGHS."""
