"""The conditions of the routes and the checklist, each of which turns what is known into rows."""
