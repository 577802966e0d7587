"""The figures of a period: what is counted at each issue, and how it is summed."""
