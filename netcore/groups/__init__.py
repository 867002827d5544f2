"""Banking groups: who belongs to whom, and the network once each group is one node."""
