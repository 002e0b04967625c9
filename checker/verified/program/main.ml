(* The command `cpdl-verified`. This file is trusted to print `verified` only for what [check] passed. *)

open Verified

let usage =
  "Verifies a certificate of the cpdl solver with the checker that is proved correct\n\n\
   Usage: cpdl-verified [--pairs] EXPORT CERTIFICATE\n\
  \       cpdl-verified [--index N] [--depth N] [--cover] CIRCUIT CERTIFICATE\n\n\
  \  EXPORT       what `cpdl-check --export PROBLEM` prints\n\
  \  CIRCUIT      an AIGER file\n\
  \  CERTIFICATE  its certificate; either file may be gzipped, and one may be - for standard input\n\
  \  --pairs      after the verdict on a hierarchy or a realization, print its pairs\n\
  \  --index N    the property of a circuit that has several, from 1\n\
  \  --depth N    ask only about the circuit's first N cycles\n\
  \  --cover      ask for a run against the property: the answer is sat or unsat\n\n\
   Exit codes:\n\
  \  0 verified   1 rejected   2 unreadable input or bad usage   3 a limit, or a kind that is not covered"

type flags = { with_pairs : bool; covers : bool; index : int option; depth : int option; files : string list }

let fail code message =
  prerr_endline ("error: " ^ message);
  exit code

let reject reason =
  print_endline ("rejected " ^ String.escaped reason);
  exit 1

let word = function
  | Sat -> "sat"
  | Unsat -> "unsat"
  | Valid -> "valid"
  | Invalid -> "invalid"
  | Hierarchy _ -> "hierarchy"
  | Realization _ -> "realization"

let rec number = function XH -> 1 | XO p -> 2 * number p | XI p -> (2 * number p) + 1

let pairs listed rows =
  let names = Hashtbl.create 1024 in
  List.iter (fun (kind, n, text) -> if kind <> "action" then Hashtbl.add names n text) listed;
  let name n = Hashtbl.find names (number n) in
  let of_row = function
    | Nominal o, _ when String.starts_with ~prefix:"_:" (name o) -> []
    | (Proposition a | Nominal a), None -> [ (name a, "http://www.w3.org/2002/07/owl#Nothing") ]
    | (Proposition a | Nominal a), Some above -> List.map (fun c -> (name a, name c)) (List.filter (( <> ) a) above)
  in
  List.sort compare (List.concat_map of_row rows)

let conclude ?(listing_pairs = fun _ -> []) notes = function
  | Failed TooLarge -> fail 3 (Reader.Fault.describe TooLarge)
  | Failed why -> reject (Reader.Fault.describe why)
  | Passed answer ->
      Printf.printf "verified %s\n" (word answer);
      List.iter (Printf.printf "note: %s\n") notes;
      (match answer with
      | Hierarchy rows | Realization (rows, _) -> List.iter (fun (a, b) -> Printf.printf "%s\t%s\n" a b) (listing_pairs rows)
      | _ -> ());
      flush stdout;
      exit 0

let check_axioms (export : Export.t) lines =
  let { Owl_export.ontology; question; regions } = Owl_export.read export in
  let checked () =
    let words = List.map snd export.axioms in
    let halves = Reader.Halvings.read ontology words in
    let hints, names = Reader.Ontology.read (Option.get (halved_ontology halves ontology question)) question regions export.names words in
    check_ontology ontology question regions halves hints (fun listing -> Reader.Certificate.read listing names lines)
  in
  match checked () with
  | Some (Passed (Sat | Invalid | Hierarchy _ | Realization _) as outcome) when regions.foreign_datatypes <> [] ->
      prerr_endline "warning: the ontology has a datatype outside the map, so the theorem covers only unsat and entailments; the rest is about its translation";
      outcome
  | Some outcome -> outcome
  | None | (exception (Not_found | Failure _ | Invalid_argument _)) -> fail 2 "the export's hints do not give a translation that the theorem covers"

(* All forms have the same answers, but for the part, whose note says so. *)
let form_for (header : Reader.Lines.header) : Export.forms -> Export.t = function
  | { part = Some part; _ } when header.version = 1 -> part
  | { plain = Some (mark, plain); _ } when not (List.mem mark header.atoms) -> (
      match plain with Some plain -> plain | None -> fail 3 "the certificate is about the plain translation, which is too large to export")
  | { whole; _ } -> whole

let warn subject form what = Printf.eprintf "warning: the %s has %s, so the theorem is about its %s\n%!" subject (String.escaped what) form

let verify_problem with_pairs forms (lines : Reader.Lines.t) =
  let export = form_for lines.header forms in
  let listing_pairs rows = if with_pairs then pairs export.names rows else [] in
  Option.iter (warn "ontology" "translation") export.uncovered;
  conclude ~listing_pairs export.notes
    (if export.axioms = [] then check export.listing (Reader.Certificate.read export.listing export.names lines) else check_axioms export lines)

let records names lines netlist listing = Reader.Certificate.read listing (names netlist) lines

(* How a certificate defends a formula of CTL about the netlist, and its records. *)
let defended (export : System_export.t) whole (lines : Reader.Lines.t) subformulas =
  let disguise = Reader.Hints.disguise subformulas in
  match lines.header.strategy with
  | Some json when not (disguise.said_shown whole false) ->
      let strategy, names = Reader.Strategy.read export.netlist export.atoms subformulas whole json in
      (* The records refute the game, whichever answer the strategy defends. *)
      let says =
        match (lines.header.says, Option.is_some strategy.first_state) with
        | SaysValid, false | SaysInvalid, true -> SaysValid
        | SaysUnsat, false | SaysSat, true -> SaysUnsat
        | _ -> reject "the strategy: it does not defend the header's answer"
      in
      (Played strategy, records (fun _ -> names) { lines with header = { lines.header with says; strategy = None } })
  | _ -> (Disguised disguise, records (Reader.Names.of_export export.atoms) lines)

let verify_system (export : System_export.t) lines =
  let { System_export.netlist; atoms; wants_run; _ } = export in
  let plain = records (Reader.Names.of_export atoms) lines in
  let check_model (flat : Smv_export.t) question whole =
    match check_flat flat.model flat.same question wants_run (Reader.Hints.flat netlist flat.nodes) plain (defended export whole lines) with
    | Some outcome -> outcome
    | None -> fail 2 "the netlist of the export is not that of its model"
  in
  Option.iter (warn "model" "netlist") export.uncovered;
  conclude export.notes
    (match (export.asked, export.flat) with
    | Of_netlist asked, Some flat -> check_model flat (OfRuns asked) XH
    | Of_states (subformulas, whole), Some flat -> check_model flat (OfStates (subformulas, whole)) whole
    | Of_netlist asked, None -> check_system { system = netlist; asked; asks_for_run = wants_run } plain
    | Of_states (subformulas, whole), None ->
        let how, records = defended export whole lines subformulas in
        check_ctl netlist subformulas whole wants_run how records
    | Of_words (design, property), _ ->
        check_design design property wants_run (Reader.Hints.wiring design netlist atoms) (records (fun _ -> Reader.Names.in_order atoms) lines))

let bound = function 1 -> "this is about the first step only" | n -> Printf.sprintf "this is about the first %d steps only" n

let property_of (circuit : Aiger.t) flags =
  let count = List.length circuit.properties in
  let property =
    match flags.index with
    | _ when count = 0 -> raise (Aiger.Malformed "the circuit has no bad state, justice property or output")
    | None when count = 1 -> List.hd circuit.properties
    | Some n when 1 <= n && n <= count -> List.nth circuit.properties (n - 1)
    | _ -> fail 2 (Printf.sprintf "choose a property with `--index N`: the numbers run from 1 to %d" count)
  in
  match (property, flags.depth) with
  | _, None -> property
  | Safety bad, Some cycles -> Bounded (Numerals.unary cycles, bad)
  | _ -> fail 3 "`--depth` is covered only for a safety property"

(* Reads the problem, and returns the verifier of its certificates. *)
let verifier flags text =
  if Aiger.looks_like text then
    let circuit = Aiger.read text in
    let question = { system = circuit.netlist; asked = property_of circuit flags; asks_for_run = flags.covers } in
    fun (lines : Reader.Lines.t) ->
      conclude (List.map bound (Option.to_list flags.depth))
        (check_system question (records (Reader.Names.of_circuit circuit.symbols lines.header) lines))
  else if flags.index <> None || flags.depth <> None || flags.covers then
    fail 2 "an export holds one question: give `--index`, `--depth` and `--cover` to `cpdl-check --export`"
  else if String.starts_with ~prefix:System_export.first_line text then verify_system (System_export.read text)
  else verify_problem flags.with_pairs (Export.read text)

let verify flags problem certificate =
  try
    let verifier = try verifier flags (Source.read problem) with Source.Damaged -> fail 2 (problem ^ ": it is damaged or cut off") in
    verifier (Reader.Lines.start (Source.read certificate))
  with
  | Export.Malformed line -> fail 2 (Printf.sprintf "%s:%d: this is not what `cpdl-check --export` prints, nor AIGER" problem line)
  | Aiger.Malformed why -> fail 2 (problem ^ ": " ^ why)
  | System_export.Uncovered kind -> fail 3 (String.escaped kind ^ " is not covered by the proof; use `cpdl-check`")

let rec read_flags flags arguments =
  let count flag value =
    match int_of_string_opt value with
    | Some _ as n when String.for_all (fun d -> '0' <= d && d <= '9') value -> n
    | _ -> fail 2 (Printf.sprintf "`%s` takes a number" flag)
  in
  match arguments with
  | [] -> { flags with files = List.rev flags.files }
  (* Beside files it is bad usage, since a gate would take the exit code 0 for a verdict. *)
  | [ ("-h" | "--help") ] when Array.length Sys.argv = 2 -> print_endline usage; exit 0
  | "--pairs" :: rest -> read_flags { flags with with_pairs = true } rest
  | "--cover" :: rest -> read_flags { flags with covers = true } rest
  | "--index" :: n :: rest when flags.index = None -> read_flags { flags with index = count "--index" n } rest
  | "--depth" :: n :: rest when flags.depth = None -> read_flags { flags with depth = count "--depth" n } rest
  | file :: rest when file = "-" || not (String.starts_with ~prefix:"-" file) -> read_flags { flags with files = file :: flags.files } rest
  | flag :: rest -> (
      match String.split_on_char '=' flag with
      | [ (("--index" | "--depth") as flag); value ] -> read_flags flags (flag :: value :: rest)
      | _ -> prerr_endline usage; exit 2)

let () =
  (* Nearly all that survives the minor heap lives to the end, so major collections find little. *)
  Gc.set { (Gc.get ()) with space_overhead = max 400 (Gc.get ()).space_overhead; max_overhead = 1_000_000 };
  try
    let flags = read_flags { with_pairs = false; covers = false; index = None; depth = None; files = [] } (List.tl (Array.to_list Sys.argv)) in
    match flags.files with
    | [ "-"; "-" ] -> fail 2 "only one of the two files can be standard input"
    | [ problem; certificate ] -> verify flags problem certificate
    | _ -> prerr_endline usage; exit 2
  with
  | Reader.Fault.Rejected reason -> reject reason
  | Source.Damaged -> reject "the certificate: it is damaged or cut off"
  | Sys_error message -> fail 2 message
  | Machine.Stale -> fail 3 "an internal fault: a table was used after it had changed"
  | Out_of_memory | Stack_overflow -> fail 3 "out of memory"
