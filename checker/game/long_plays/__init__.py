"""Upper bounds for EJR+ at every n and m, from learners that remember only their k seats.

`schedule_search.find_schedule` serves candidate-only feedback, and
`potential_search.find_potential` full witnesses. Each returns a proof without its `for` key, which
a class in `learners` can play. Nothing is imported here, so that playing loads no solver.
"""
