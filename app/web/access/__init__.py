"""Who may do what. docs/access.md describes it for whoever runs a server."""
