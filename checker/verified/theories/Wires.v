(** * Gates as [System::and] makes them: constants are folded, and equal gates are shared

    The proofs do not number the gates. They look each one up in a list, which is a hint. *)

From Cpdl Require Import Listing Basics Map Systems Circuits Product.

(** A conjunction that the list lacks stays as it is, so that no operation can fail. *)
Inductive wire := Known (s : signal) | Unlisted (is_negated : bool) (a b : wire).

Fixpoint ev (c : cycle) (w : wire) : bool :=
  match w with Known s => level c s | Unlisted n a b => xorb n (ev c a && ev c b) end.

Definition known (w : wire) : option signal := match w with Known s => Some s | _ => None end.
Definition off : wire := Known (Constant false).
Definition on : wire := Known (Constant true).
Definition inv (w : wire) : wire := match w with Known s => Known (opposite s) | Unlisted n a b => Unlisted (negb n) a b end.
Definition same_wire (a b : wire) : bool := match a, b with Known s, Known t => signal_eqb s t | _, _ => false end.

Lemma ev_inv c w : ev c (inv w) = negb (ev c w).
Proof. destruct w; simpl; [apply level_opposite|symmetry; apply negb_xorb_l]. Qed.

Lemma same_wire_eq a b : same_wire a b = true -> a = b.
Proof. destruct a, b; try discriminate. intros ->%signal_detects. reflexivity. Qed.

(** The order of AIGER's literals. *)
Definition literal_of (s : signal) : N :=
  match s with Constant b => N.b2n b | Plain n => Npos n~0 | Negated n => Npos n~1 end.

Definition in_order (a b : wire) : wire * wire :=
  match a, b with Known s, Known t => if N.leb (literal_of s) (literal_of t) then (a, b) else (b, a) | _, _ => (a, b) end.

Lemma in_order_cases a b : in_order a b = (a, b) \/ in_order a b = (b, a).
Proof. destruct a, b; simpl; auto. destruct N.leb; auto. Qed.

Definition gates_hold (gs : list gate) (c : cycle) : Prop :=
  forall g, In g gs -> c (output g) = level c (left_operand g) && level c (right_operand g).

(** By the greater operand, and then by the lesser. *)
Definition gate_index := trie (trie gate).

Definition index_key (s : signal) : positive := N.succ_pos (literal_of s).

Definition index_of (gs : list gate) : gate_index :=
  fold_left (fun all g =>
    let k := index_key (right_operand g) in
    put all k (put match get all k with Some m => m | None => Empty end (index_key (left_operand g)) g)) gs Empty.

Definition listed_and (index : gate_index) (x y : wire) : wire :=
  let (a, b) := in_order x y in
  if same_wire a off || same_wire a (inv b) then off
  else if same_wire a on || same_wire a b then b
  else match (do s <- known a; do t <- known b; do m <- get index (index_key t); do g <- get m (index_key s);
              require signal_eqb (left_operand g) s && signal_eqb (right_operand g) t; Some g) with
       | Some g => Known (Plain (output g))
       | None => Unlisted false a b
       end.

Class Conjoiner := conjoin : wire -> wire -> wire.
Class Conjoins (A : Conjoiner) (c : cycle) : Prop := ev_and : forall a b, ev c (A a b) = ev c a && ev c b.

Lemma listed_and_conjoins gs c : gates_hold gs c -> Conjoins (listed_and (index_of gs)) c.
Proof.
  intros Hold. assert (Listed : always (fun _ => always (fun _ g => In g gs)) (index_of gs)).
  { unfold index_of. rewrite <- fold_left_rev_right. assert (Sub : incl (rev gs) gs) by (intros g; apply in_rev).
    induction (rev gs) as [|g l IH]; [apply always_empty|]. apply incl_cons_inv in Sub as [? All%IH]. cbn [fold_right].
    apply always_put, always_put; auto. destruct get eqn:G; [apply (All _ _ G)|apply always_empty]. }
  intros x y. unfold listed_and. destruct (in_order x y) as [a b] eqn:Order.
  replace (ev c x && ev c y) with (ev c a && ev c b) by (destruct (in_order_cases x y) as [E|E]; rewrite E in Order; succeed; auto using andb_comm).
  destruct (_ || _) eqn:Off; [apply orb_prop in Off as [->%same_wire_eq| ->%same_wire_eq]; rewrite ?ev_inv; destruct (ev c b); reflexivity|].
  destruct (same_wire a on || _) eqn:On; [apply orb_prop in On as [->%same_wire_eq| ->%same_wire_eq]; destruct (ev c b); reflexivity|].
  destruct a as [s|], b as [t|]; try apply xorb_false_l. cbn [known].
  destruct (get (index_of gs) _) as [m|] eqn:M; [|apply xorb_false_l]. destruct (get m _) as [g|] eqn:G; [|apply xorb_false_l].
  destruct (signal_eqb _ s && _) eqn:E; [|apply xorb_false_l]. apply andb_prop in E as [<-%signal_detects <-%signal_detects].
  apply Hold, (Listed _ _ M _ _ G).
Qed.

Section Connectives.
  Context {AND : Conjoiner}.

  Definition disj (a b : wire) : wire := inv (AND (inv a) (inv b)).

  (** As [System::choose]. *)
  Definition mux (s a b : wire) : wire := if same_wire a b then a else disj (AND s a) (AND (inv s) b).

  Definition every (ws : list wire) : wire := fold_left AND ws on.
  Definition some (ws : list wire) : wire := inv (every (map inv ws)).

  Context {c} {Sound : Conjoins AND c}.

  Lemma ev_disj a b : ev c (disj a b) = ev c a || ev c b.
  Proof. unfold disj. rewrite ev_inv, ev_and, !ev_inv, negb_andb, !negb_involutive. reflexivity. Qed.

  Lemma ev_mux s a b : ev c (mux s a b) = if ev c s then ev c a else ev c b.
  Proof.
    unfold mux. destruct same_wire eqn:E; [apply same_wire_eq in E as <-|rewrite ev_disj, !ev_and, ev_inv]; destruct (ev c s); auto using orb_false_r.
  Qed.

  Lemma ev_every ws : ev c (every ws) = forallb (ev c) ws.
  Proof.
    change (forallb (ev c) ws) with (ev c on && forallb (ev c) ws). unfold every. generalize on.
    induction ws as [|w ws IH]; intros a; simpl; [symmetry; apply andb_true_r|]. rewrite IH, ev_and. symmetry. apply andb_assoc.
  Qed.

  Lemma ev_some ws : ev c (some ws) = existsb (ev c) ws.
  Proof. unfold some. rewrite ev_inv, ev_every. induction ws as [|w ws IH]; simpl; auto. rewrite negb_andb, IH, ev_inv, negb_involutive. auto. Qed.
End Connectives.

(** ** Gates that come after their operands have values, whatever the other nodes have *)

Definition is_below (n : name) (s : signal) : bool := match s with Constant _ => true | Plain m | Negated m => Pos.ltb m n end.

Fixpoint ascending (least : name) (gs : list gate) : bool :=
  match gs with
  | [] => true
  | g :: gs => Pos.leb least (output g) && is_below (output g) (left_operand g) && is_below (output g) (right_operand g)
               && ascending (Pos.succ (output g)) gs
  end.

Lemma gates_settle gs : forall least (leaves : cycle), ascending least gs = true ->
  exists c, gates_hold gs c /\ forall n, (n < least)%positive \/ ~ In n (map output gs) -> c n = leaves n.
Proof.
  induction gs as [|g gs IH]; intros least leaves H; [exists leaves; easy|]. simpl in H.
  apply andb_prop in H as [[[Least%Pos.leb_le Left]%andb_prop Right]%andb_prop Rest].
  destruct (IH _ (update leaves (output g) (level leaves (left_operand g) && level leaves (right_operand g))) Rest) as (c & Hold & Same).
  unfold update in Same. assert (Earlier : forall s, is_below (output g) s = true -> level c s = level leaves s).
  { intros [|m|m] Below; auto; apply Pos.ltb_lt in Below; simpl; rewrite Same by lia; destruct (Pos.eqb_spec m (output g)); auto; lia. }
  exists c. split.
  - intros h [<-|]; auto. rewrite !Earlier, Same, Pos.eqb_refl by (auto; lia). reflexivity.
  - intros n Leaf. simpl in Leaf. rewrite Same by (intuition lia). destruct (Pos.eqb_spec n (output g)); auto. intuition (auto; lia).
Qed.
