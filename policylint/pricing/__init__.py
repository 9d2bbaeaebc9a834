"""From a policy and what is known in an hour to an offer, with its working."""
