exception Stale

val even_key : int -> int
val odd_key : int -> int

type 'a table

val blank : 'a table
val get : 'a table -> int -> 'a option
val put : 'a table -> int -> 'a -> 'a table
val unmarked_keys : unit -> int
val is_marked : int -> int -> bool
val mark_key : int -> int -> int
