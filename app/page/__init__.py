"""The planner's page: static files that talk to the public API, and the routes that serve them."""
