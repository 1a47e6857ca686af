"""The Spreadplot server. Its modules are private: use the command and the routes."""
