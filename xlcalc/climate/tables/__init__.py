"""Understanding any table of weather: its layout, its headings, its dates and its place."""
