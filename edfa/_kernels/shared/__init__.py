"""What the two searches of EDFA+ share: `plus` solves the plain problem, and `fleet` solves real fleets.

Both are built on ruin and recreate (Christiaens and Vanden Berghe 2020), and both use these words:

- A leg is the drive from one stop to the next, also called an arc. A mean leg is the unit of most constants.
- A step removes some customers (ruin), holds them in the pool, and inserts them again (recreate).
- A walk is a series of steps under simulated annealing. A walker holds the plan that one thread is changing.
- A customer's partners are the neighbours that suit it best by distance and time windows together.
- Time warp measures lateness (Nagata, Bräysy and Dullaert 2010). A late vehicle pays for its delay, and then goes on as
  if it had been on time.
- In attraction, the mover is the firefly that changes, and the leader is the firefly from which it copies.
"""
