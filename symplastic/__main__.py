from ._cli import run

if __name__ == "__main__":  # the workers of --jobs may import this module
    run()
