"""Tables and figures that several families of commands share."""
