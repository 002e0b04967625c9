(* Why a certificate is not verified.

   Nothing in this folder is trusted. It builds the certificate that [Verified.check] is given, and
   rejects what the format forbids, so that both checkers accept the same files. *)

exception Rejected of string

(* A fault that does not know its place yet. *)
exception Wrong of string

let wrong format = Printf.ksprintf (fun reason -> raise (Wrong reason)) format
let at place work = try work () with Wrong reason -> raise (Rejected (place () ^ ": " ^ reason))

let describe : Verified.fault -> string = function
  | WrongTerms -> "the terms: one has a pair literal where it needs a world literal, or counts to 0"
  | WrongQuestion -> "the header: it gives no answer to the problem's question"
  | WrongLanguage n -> Printf.sprintf "language %d: it does not follow by its rule" (Numbers.to_int n)
  | WrongLemma n -> Printf.sprintf "lemma %d: it does not follow by its rule" (Numbers.to_int n)
  | WrongEnd -> "the last lemma: there is none, or it has a literal that is not the negation of a goal"
  | WrongRelations -> "the model: a relation has a test other than true"
  | WrongShape -> "the model: it has no world, or is not well formed"
  | WrongInclusion -> "the model: it breaks an inclusion"
  | WrongFormula -> "the model: a statement is not met"
  | WrongRows -> "the subsumptions: one is neither proved nor refuted"
  | TooLarge -> "comparing two automata takes more than 2^20 sets of states"
