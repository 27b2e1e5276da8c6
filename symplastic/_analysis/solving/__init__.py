"""From one proven analysis to what was asked: values put in, a symbol found, and load combinations compared."""
