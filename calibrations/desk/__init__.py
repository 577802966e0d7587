"""Each day's pages: the home page, the search box, and the histories of instruments and standards."""
