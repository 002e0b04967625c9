(** * The game for CTL as a circuit, as [formats/src/system/game.rs] builds it *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Tables Systems Branching Paths Circuits Wires States Plays.

(** The inputs and latches of the game. *)
Inductive role :=
| Own (n : name) | Challenge | Begins | Lost | Came (source : option place) | Attack (q : place) | Holding (j : nat) | Asks (j : nat).

(** Hints. Whatever they are, they make a game that the prover can win only with a true claim. *)
Record strategy := {
  new_gates : list gate;
  node_for : role -> name;
  (** Whether a claim can come up at all, and the signal that it does. *)
  is_active : place -> bool;
  claimed : place -> signal;
  preference : place -> signal;
  denial : signal;
  (** By the fairness condition that is asked for, the values of the first inputs. *)
  script : place -> nat -> list signal;
  (** To show that the formula fails, the latches of the first state in which it does. *)
  first_state : option (name -> bool)
}.

Definition place_key '((p, h) : place) : positive := if h then xI (N.succ_pos p) else xO (N.succ_pos p).

Lemma place_key_inj q q' : place_key q = place_key q' -> q = q'.
Proof. destruct q as [p []], q' as [p' []]; intros [= E]; f_equal; rewrite <- (N.pos_pred_succ p), E; apply N.pos_pred_succ. Qed.

Section Arena.
  Context {AND : Conjoiner}.
  Variables (N : netlist) (op : name -> connective) (size : nat) (whole : name) (S : strategy) (depths : trie BinNums.N).

  Definition name_for (r : role) : name := match r with Own n => n | _ => node_for S r end.
  Definition leaf (r : role) : wire := Known (Plain (name_for r)).
  Definition opening : place := (Npos whole, if first_state S then false else true).
  Definition places : list place := flat_map (fun p => [(N.of_nat p, true); (N.of_nat p, false)]) (rev (seq 0 (1 + size))).

  (** The prover may look at the state, and at the inputs that it has chosen already. *)
  Definition on_state (s : signal) : signal := if is_settled depths 0 s then s else Constant false.

  Fixpoint is_causal (count : BinNums.N) (ss : list signal) : bool :=
    match ss with [] => true | s :: ss => is_settled depths count s && is_causal (N.succ count) ss end.

  Definition orders (m : place) (j : nat) : list signal := let ss := script S m j in if is_causal 0 ss then ss else [].

  (** The first condition that is true says where a claim goes. *)
  Definition ways : Type := list (wire * place) * handing.

  Definition ways_of (q : place) : ways :=
    let h := snd q in
    let branch (is_provers : bool) f := (if is_provers then Known (on_state (preference S q)) else leaf (Attack q), (Npos f, h)) in
    match fst q with
    | N0 => ([], Moves)
    | Npos n =>
        match op n with
        | KHere s => ([(Known (if h then opposite s else s), (N0, false))], Ends)
        | KNot f => ([], To (Npos f, negb h))
        | KAnd f g => ([branch (negb h) f], To (Npos g, h))
        | KNext _ => ([], Moves)
        | KUntil f g => ([branch h g; branch (negb h) f], Moves)
        | KAlways f => ([branch (negb h) f], Moves)
        end
    end.

  Definition ways_in (source : option place) : ways :=
    let dispute := if is_open source then if by_prover opening source then leaf Challenge else Known (on_state (denial S)) else off in
    ([(dispute, (N0, by_prover opening source))], To (target op opening source)).

  Fixpoint hand (w : wire) (branches : list (wire * place)) (last : handing) : list (place * wire) :=
    match branches with
    | [] => match last with To q => [(q, w)] | _ => [] end
    | (condition, q) :: branches => (q, AND w condition) :: hand (AND w (inv condition)) branches last
    end.

  Definition can_move (q : place) : bool := is_active S q && match snd (ways_of q) with Moves => true | _ => false end.
  Definition moves : list place := filter can_move places.
  Definition sources : list (option place) := None :: map Some moves.
  Definition now (q : place) : wire := fold_left (fun w branch => AND w (inv (fst branch))) (fst (ways_of q)) (Known (claimed S q)).

  Definition arriving (source : option place) := hand (leaf (Came source)) (fst (ways_in source)) (snd (ways_in source)).
  Definition leaving (q : place) := hand (Known (claimed S q)) (fst (ways_of q)) (snd (ways_of q)).

  Definition handed_over : list (place * wire) :=
    arriving None ++ flat_map (fun q => (if can_move q then arriving (Some q) else []) ++ if is_active S q then leaving q else []) places.

  Definition claims_fit : bool :=
    let by_place := group (map (fun '(q, w) => (place_key q, w)) handed_over) in
    forallb (fun q => same_wire (Known (claimed S q)) (some (rev (under by_place (place_key q))))
                      && (is_active S q || same_wire (Known (claimed S q)) off)
                      && match fst q with Npos n => forallb (fun f => Pos.ltb f n) (parts (op n)) | N0 => true end) places
    && N.leb (Npos whole) (N.of_nat size).

  Definition made (kind : place -> bool) : wire := some (map now (filter kind moves)).
  Definition came (h lasting : bool) : wire :=
    some (map (fun q => leaf (Came (Some q))) (filter (fun q => eqb (snd q) h && eqb (is_lasting op q) lasting) moves)).
  Definition conditions : list nat := seq 0 (length (fairness N)).
  Definition insisting : wire := some (map (fun j => leaf (Holding j)) conditions).

  Fixpoint asking (j : nat) (undecided : wire) (fs : list signal) : list (nat * signal * wire) :=
    match fs with
    | [] => []
    | f :: fs =>
        let choice := if fs then on else leaf (Asks j) in
        (j, f, disj (leaf (Holding j)) (AND undecided choice)) :: asking (1 + j) (AND undecided (inv choice)) fs
    end.

  Definition asked_for := asking 0 (inv insisting) (fairness N).
  Definition holds_on (asked : wire) : wire := AND asked (disj insisting (leaf Begins)).
  Definition requires (premise conclusion : wire) : wire := disj (inv premise) conclusion.

  Definition occasions (m : place) : list (nat * wire) :=
    if is_lasting op m && (if fairness N then false else true) then map (fun '(j, _, w) => (j, w)) asked_for else [(0, on)].

  Definition following (m : place) : list wire :=
    flat_map (fun '(j, w) =>
      let applies := AND (now m) w in
      map (fun '(n, s) => requires applies (inv (mux (Known (Plain n)) (Known (opposite s)) (Known s)))) (combine (inputs N) (orders m j)))
      (occasions m).

  Definition rules : list wire :=
    let lasts := made (fun q => snd q && is_lasting op q) in let opponents := made (fun q => negb (snd q)) in
    map (fun '(_, f, w) => requires (holds_on w) (AND lasts (Known (opposite f)))) asked_for ++
    flat_map following (filter snd moves) ++
    map (fun s => requires opponents (Known s)) (constraints N) ++
    [some [leaf Lost; made snd; opponents]].

  (** One of these is true if the strategy's first state is none. *)
  Definition misfits : list signal :=
    choose (fun l => do values <- first_state S; do s <- reset l; Some (if values (stored l) then opposite s else s)) (latches N).

  Definition registers : list (role * wire) :=
    (Came None, off) ::
    (Lost, some [leaf Lost; AND (leaf (Came None)) (some (map Known misfits)); AND (made snd) (some (map (fun s => Known (opposite s)) (constraints N)))]) ::
    map (fun q => (Came (Some q), now q)) moves ++ map (fun '(j, _, w) => (Holding j, holds_on w)) asked_for.

  Definition score (goal : signal) : wire := disj (some [leaf Lost; came true false; insisting]) (AND (came false true) (Known goal)).

  Definition own_leaves : list name := inputs N ++ map stored (latches N).

  Definition roles : list role :=
    map Own own_leaves ++ [Challenge; Begins; Lost] ++ map Came sources ++ map Attack places ++ map Holding conditions ++ map Asks conditions.

  Definition all_gates : list gate := gates N ++ new_gates S.

  Definition is_wired_well : bool :=
    let is_computed := is_settled (depths_of N (gates N)) (N.of_nat (length (inputs N))) in
    ascending 1%positive all_gates && (given _ <- distinct (map name_for roles) (set_of output all_gates); true)
    && forallb is_computed (constraints N ++ goals N ++ map next (latches N)).

  Definition signal_on (w : wire) : signal := match w with Known s => s | _ => Constant false end.

  Definition game_netlist : netlist :=
    {| inputs := [];
       latches := map (fun l => Build_latch (stored l) (next l) match first_state S with Some v => Some (Constant (v (stored l))) | None => reset l end) (latches N)
         ++ map (fun '(r, w) => Build_latch (name_for r) (signal_on w) (Some (Constant match r with Came None => true | _ => false end))) registers;
       gates := all_gates;
       constraints := map signal_on rules;
       fairness := map signal_on (map score (goals N)) |}.

  Definition is_complete : bool := forallb (fun w => if known w then true else false) (map snd registers ++ rules ++ map score (goals N)).
End Arena.

(** The game's netlist, if the hints make one. *)
Definition game (N : netlist) (subformulas : list (name * connective)) (whole : name) (S : strategy) : option netlist :=
  do table <- table_of parts subformulas;
  let op := connective_in table in let size := length subformulas in
  let AND := listed_and (index_of (all_gates N S)) in let depths := depths_of N (all_gates N S) in
  require reads_only_states N table && is_wired_well N op size S depths;
  require claims_fit (AND := AND) op size whole S depths && is_complete (AND := AND) N op size S depths;
  Some (game_netlist (AND := AND) N op size S depths).
