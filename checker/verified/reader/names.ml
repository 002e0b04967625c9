(* The names by which a certificate knows the nodes of a netlist. Wrong ones can only get it rejected. *)

open Verified

let by_kind netlist =
  [ ("input", netlist.inputs); ("latch", List.map (fun l -> l.stored) netlist.latches);
    ("gate", List.map (fun g -> g.output) netlist.gates) ]

let with_step atoms = ("action", 1, "step") :: atoms

(* An export gives the names of each kind in the order of the netlist. *)
let of_export atoms netlist =
  let rec pair nodes names =
    match (nodes, names) with
    | node :: nodes, (_, text) :: names -> ("class", Numbers.to_int node, text) :: pair nodes names
    | _ -> []
  in
  with_step (List.concat_map (fun (kind, nodes) -> pair nodes (List.filter (fun (k, _) -> k = kind) atoms)) (by_kind netlist))

(* Where the netlist has the numbers of the export. *)
let in_order atoms = with_step (List.mapi (fun i (_, text) -> ("class", i + 1, text)) atoms)

let tidy symbol =
  let trimmed = String.trim (String.map (fun c -> if c = '\t' then ' ' else c) symbol) in
  if trimmed = "" then None else Some trimmed

(* As `formats/src/system_problem.rs` has them. That also brings symbols to Unicode's normal form, which OCaml
   cannot. So beside a symbol that is not plain ASCII, the header's names count in their order. *)
let of_circuit symbols (header : Lines.header) netlist =
  let describe (kind, nodes) =
    let one position node =
      let n = Numbers.to_int node in
      let made_up = String.make 1 kind.[0] ^ string_of_int (if kind = "gate" then 2 * n else position) in
      (n, made_up, Option.bind (Hashtbl.find_opt symbols (kind.[0], position)) tidy)
    in
    List.mapi one nodes
  in
  let nodes = List.concat_map describe (by_kind netlist) in
  let reserved = Hashtbl.create 64 and taken = Hashtbl.create (List.length nodes) in
  List.iter (fun (_, _, symbol) -> Option.iter (fun s -> Hashtbl.replace reserved s ()) symbol) nodes;
  let is_plain = Hashtbl.fold (fun s () all -> all && String.for_all (fun c -> ' ' <= c && c <= '~') s) reserved true in
  let listed = Array.of_list header.atoms in
  let rec unused name = if Hashtbl.mem reserved name || Hashtbl.mem taken name then unused (name ^ "_") else name in
  let name position (n, made_up, symbol) =
    let text =
      match symbol with
      | _ when (not is_plain) && position < Array.length listed -> listed.(position)
      | Some s when not (Hashtbl.mem taken s) -> s
      | Some s -> unused (s ^ "_" ^ made_up)
      | None -> unused made_up
    in
    Hashtbl.replace taken text ();
    ("class", n, text)
  in
  with_step (List.mapi name nodes)
