(** * The formulas that an ontology's problem needs, and a listing for them

    The checker gives a disjunction or a box the same term as its spelling with these. *)

From Cpdl Require Import Listing Basics Terms Modal.
Local Open Scope positive_scope.

Inductive graded :=
| GAtom (a : atom) | GNot (f : graded) | GAnd (fs : list graded)
| GLeast (n : positive) (s : symbol) (f : graded) | GLoop (a : name) | GOverlap (s r : symbol).

Definition gany (fs : list graded) : graded := GNot (GAnd (map GNot fs)).
Definition gapart (f g : graded) : graded := GNot (GAnd [f; g]).
Definition gimplies (f g : graded) : graded := gapart f (GNot g).
Definition giff (f g : graded) : graded := GAnd [gimplies f g; gimplies g f].

Fixpoint spelled_out (f : graded) : formula :=
  match f with
  | GAtom a => Atom a | GNot f => Not (spelled_out f) | GAnd fs => And (map spelled_out fs)
  | GLeast n s f => AtLeast (Npos n) s (spelled_out f) | GLoop a => Loop a | GOverlap s r => Overlap s r
  end.

Lemma all_mapped {A} (P : A -> Prop) xs : fold_right and True (map P xs) <-> forall x, In x xs -> P x.
Proof. induction xs; simpl; [|rewrite IHxs]; intuition (subst; auto). Qed.

Lemma any_mapped {A} (P : A -> Prop) xs : fold_right or False (map P xs) <-> exists x, In x xs /\ P x.
Proof. induction xs; simpl; [|rewrite IHxs]; firstorder (subst; auto). Qed.

Lemma all_in_map {A B} (f : A -> B) (P : B -> Prop) xs : (forall y, In y (map f xs) -> P y) <-> forall x, In x xs -> P (f x).
Proof. rewrite <- !Forall_forall. apply Forall_map. Qed.

Lemma all_in_app {A} (P : A -> Prop) xs ys : (forall x, In x (xs ++ ys) -> P x) <-> (forall x, In x xs -> P x) /\ forall x, In x ys -> P x.
Proof. rewrite <- !Forall_forall. apply Forall_app. Qed.

Lemma not_all_not {A} (P Q : A -> Prop) : ~ (forall x, P x -> ~ Q x) <-> exists x, P x /\ Q x.
Proof. split; [intros N; apply NNPP|]; firstorder. Qed.

Section Truth.
  Variable M : structure.

  Fixpoint true_at (f : graded) (x : world M) : Prop :=
    match f with
    | GAtom a => has M a x
    | GNot f => ~ true_at f x
    | GAnd fs => fold_right and True (map (fun f => true_at f x) fs)
    | GLeast n s f => at_least (Npos n) (fun y => edge M s x y /\ true_at f y)
    | GLoop a => relation M a x x
    | GOverlap s r => exists y, edge M s x y /\ edge M r x y
    end.

  Definition everywhere (f : graded) : Prop := forall x, true_at f x.

  Lemma holds_spelled : forall f x, holds M (spelled_out f) x <-> true_at f x.
  Proof.
    fix IH 1. intros [a|f|fs|n s f|a|s r] x; simpl; try reflexivity.
    - rewrite IH. reflexivity.
    - induction fs; simpl; [|rewrite IH, IHfs]; reflexivity.
    - apply at_least_iff. intros y. rewrite IH. reflexivity.
  Qed.

  Lemma true_and fs x : true_at (GAnd fs) x <-> forall f, In f fs -> true_at f x.
  Proof. apply (all_mapped (fun f => true_at f x)). Qed.

  Lemma true_any fs x : true_at (gany fs) x <-> exists f, In f fs /\ true_at f x.
  Proof. change (~ true_at (GAnd (map GNot fs)) x <-> exists f, In f fs /\ true_at f x). rewrite true_and, all_in_map. apply not_all_not. Qed.

  Lemma true_apart f g x : true_at (gapart f g) x <-> ~ (true_at f x /\ true_at g x).
  Proof. simpl. tauto. Qed.

  Lemma true_implies f g x : true_at (gimplies f g) x <-> (true_at f x -> true_at g x).
  Proof. simpl. tauto. Qed.

  Lemma true_iff f g x : true_at (giff f g) x <-> (true_at f x <-> true_at g x).
  Proof. simpl. tauto. Qed.

  Lemma true_some s f x : true_at (GLeast 1 s f) x <-> exists y, edge M s x y /\ true_at f y.
  Proof. apply at_least_1. Qed.

  Fixpoint walks (chain : list symbol) (x y : world M) : Prop :=
    match chain with [] => x = y | s :: chain => exists z, edge M s x z /\ walks chain z y end.
End Truth.

Record graded_problem := {
  axioms_of : list graded;
  chains_of : list (list symbol * symbol);
  (** With [true] it is the conjecture, and with [false] the local formula. *)
  goal_of : option (bool * graded);
  classes_of : list name;
  nominals_of : list name
}.

Definition is_graded_model (P : graded_problem) (M : structure) : Prop :=
  Forall (everywhere M) (axioms_of P) /\ forall chain s, In (chain, s) (chains_of P) -> forall x y, walks M chain x y -> edge M s x y.

(** ** The listing *)

Definition one_by_one {A} (put_down : A -> name -> list definition -> list definition) :=
  fix all (xs : list A) (n : name) (rest : list definition) : list definition :=
    match xs with [] => rest | x :: xs => put_down x n (all xs (Pos.succ n) rest) end.

(** Definitions that give [f] the name [n], before [rest]. The higher names are scratch space. *)
Fixpoint put_formula (f : graded) (n : name) (rest : list definition) : list definition :=
  match f with
  | GAtom a => Formula n (FAtom a) :: rest
  | GNot f => put_formula f n (Formula n (FNot n) :: rest)
  | GAnd fs => one_by_one put_formula fs n (Formula n (FAnd (names_from fs n)) :: rest)
  | GLeast k s f => put_formula f n (Formula n (FAtLeast (Npos k) s n) :: rest)
  | GLoop a => Formula n (FLoop a) :: rest
  | GOverlap s r => Formula n (FOverlap s r) :: rest
  end.

Definition put_step (s : symbol) (n : name) (rest : list definition) : list definition :=
  match s with Forward a => Program n (PAction a) :: rest | Backward a => Program n (PAction a) :: Program n (PConverse n) :: rest end.

(** It needs [true] as formula 1. *)
Definition put_chain (chain : list symbol) (n : name) (rest : list definition) : list definition :=
  match chain with
  | [] => Program n (PTest 1) :: rest
  | s :: later => put_step s n (fold_right (fun s rest => put_step s (Pos.succ n) (Program n (PSequence n (Pos.succ n)) :: rest)) rest later)
  end.

Definition graded_listing (P : graded_problem) : listing :=
  let chains := map fst (chains_of P) in
  let goal := match goal_of P with Some (_, f) => f | None => GAnd [] end in
  {| definitions := Formula 1 FTop :: one_by_one put_chain chains 1 (one_by_one put_formula (goal :: axioms_of P) 1 []);
     listed_globals := names_from (axioms_of P) 2;
     listed_locals := match goal_of P with Some (false, _) => [1] | _ => [] end;
     listed_conjecture := match goal_of P with Some (true, _) => Some 1 | _ => None end;
     listed_inclusions := combine (names_from chains 1) (map snd (chains_of P));
     listed_classes := classes_of P; listed_individuals := nominals_of P |}.

Definition step_program (s : symbol) : program := match s with Forward a => Action a | Backward a => Converse (Action a) end.

Definition chain_program (chain : list symbol) : program :=
  match chain with [] => Test Top | s :: later => fold_left (fun p s => Sequence p (step_program s)) later (step_program s) end.

Lemma leads_chain M chain x y : leads M (chain_program chain) x y <-> walks M chain x y.
Proof.
  assert (Step : forall s x y, leads M (step_program s) x y <-> edge M s x y) by (intros []; reflexivity).
  destruct chain as [|s later]; simpl; [tauto|]. setoid_rewrite <- (Step s). generalize (step_program s).
  induction later as [|r later IH]; intros p; simpl; [split; [eauto|intros (? & ? & <-); auto]|].
  rewrite IH. simpl. setoid_rewrite Step. split; [intros (? & (? & ? & ?) & ?)|intros (? & ? & ? & ? & ?)]; eauto 6.
Qed.

Section Names.
  (** [state] makes both tables from the one that changes. *)
  Context {A B : Type} (state : (name -> B) -> (name -> formula) * (name -> program)).
  Context (put_down : A -> name -> list definition -> list definition) (meaning : A -> B).

  Definition sets (before : list definition -> list definition) (n : name) (Post : (name -> B) -> Prop) (F : name -> B) :=
    exists F', (forall rest, fold_left define (before rest) (state F) = fold_left define rest (state F')) /\
      (forall m, m < n -> F' m = F m) /\ Post F'.

  Definition is_put (x : A) := forall n F, sets (put_down x n) n (fun F => F n = meaning x) F.

  Lemma all_put xs : Forall is_put xs -> forall n F, sets (one_by_one put_down xs n) n (fun F => map F (names_from xs n) = map meaning xs) F.
  Proof.
    induction 1 as [|x xs One _ IH]; intros n F; [exists F; auto|].
    destruct (One n F) as (F1 & E1 & Low1 & Is1), (IH (Pos.succ n) F1) as (F2 & E2 & Low2 & Is2).
    exists F2. simpl. repeat split; intros; rewrite ?Is2, ?Low2, ?E1 by lia; auto. congruence.
  Qed.
End Names.

Lemma update_same {A} (F : name -> A) n a : update F n a n = a.
Proof. unfold update. rewrite Pos.eqb_refl. auto. Qed.

Lemma update_below {A} (F : name -> A) n a m : m < n -> update F n a m = F m.
Proof. unfold update. destruct (Pos.eqb_spec m n); [lia|auto]. Qed.

Lemma formulas_put P : forall f, is_put (fun F => (F, P)) put_formula spelled_out f.
Proof.
  assert (After : forall fs n o f F, Forall (is_put (fun F => (F, P)) put_formula spelled_out) fs ->
    (forall F, map F (names_from fs n) = map spelled_out fs -> unfold_formula F P o = f) ->
    sets (fun F => (F, P)) (fun rest => one_by_one put_formula fs n (Formula n o :: rest)) n (fun F => F n = f) F).
  { intros fs n o f F All Is. destruct (all_put _ _ _ _ All n F) as (F1 & E & Low & Operands%Is).
    exists (update F1 n (unfold_formula F1 P o)). split; [intros; apply E|]. rewrite update_same. split; auto.
    intros. rewrite update_below; auto. }
  fix IH 1. intros [a|f|fs|k s f|a|s r] n F; [apply (After [])|apply (After [f])|apply (After fs)|apply (After [f])|apply (After [])..];
    try (simpl; intros; congruence); try (repeat constructor; solve [apply IH]).
  induction fs; constructor; auto.
Qed.

Lemma chains_put F chain : F 1 = Top -> is_put (fun P => (F, P)) put_chain chain_program chain.
Proof.
  intros Truth. assert (Step : forall s, is_put (fun P => (F, P)) put_step step_program s).
  { intros [a|a] n P; eexists; (split; [reflexivity|]); simpl; rewrite ?update_same; split; auto; intros; rewrite !update_below; auto. }
  intros n P. destruct chain as [|s later].
  { eexists. split; [reflexivity|]. simpl. rewrite update_same, Truth. split; auto using update_below. }
  destruct (Step s n P) as (P1 & E & Low & Is). unfold sets. simpl. setoid_rewrite E. rewrite <- Is. clear E Is.
  revert P1 Low. induction later as [|r later IH]; intros P1 Low; [exists P1; auto|].
  destruct (Step r (Pos.succ n) P1) as (P2 & E & Low2 & Is). simpl. setoid_rewrite E.
  destruct (IH (update P2 n (Sequence (P2 n) (P2 (Pos.succ n))))) as (P3 & E3 & ? & Is3).
  { intros. rewrite update_below, Low2 by lia. auto. }
  exists P3. rewrite update_same, Is, Low2 in Is3 by lia. auto.
Qed.

Theorem graded_listing_states P :
  problem_of (graded_listing P) =
  {| globals := map spelled_out (axioms_of P);
     locals := match goal_of P with Some (false, f) => [spelled_out f] | _ => [] end;
     conjecture := match goal_of P with Some (true, f) => Some (spelled_out f) | _ => None end;
     inclusions := map (fun c => (chain_program (fst c), snd c)) (chains_of P);
     classes := classes_of P; individuals := nominals_of P |}.
Proof.
  unfold problem_of, graded_listing. cbn [definitions fold_left define]. set (F := update _ 1 _).
  destruct (fun H => all_put (fun P => (F, P)) put_chain chain_program (map fst (chains_of P)) H 1 (fun _ => Test Top)) as (Ps & -> & _ & Chains).
  { apply Forall_forall. intros. apply chains_put. reflexivity. }
  set (goal := match goal_of P with Some (_, f) => f | None => _ end).
  destruct (fun H => all_put (fun F => (F, Ps)) put_formula spelled_out (goal :: axioms_of P) H 1 F) as (Fs & -> & _ & [= Goal <-]).
  { apply Forall_forall. intros. apply formulas_put. }
  simpl. f_equal; try (subst goal; destruct (goal_of P) as [[[] ?]|]; simpl; congruence).
  revert Chains. generalize 1. induction (chains_of P) as [|[] ? IH]; simpl; intros n [=]; f_equal; auto. congruence.
Qed.

Lemma graded_model_iff P M : is_model (problem_of (graded_listing P)) M <-> is_graded_model P M.
Proof.
  rewrite graded_listing_states. unfold is_model, is_graded_model, everywhere. simpl. rewrite Forall_forall. split; intros [All Chains]; split.
  - intros. apply holds_spelled. auto using in_map.
  - intros chain s Listed x y ?%leads_chain. apply (in_map (fun c => (chain_program (fst c), snd c))) in Listed. eauto.
  - intros ? x (f & <- & ?)%in_map_iff. apply holds_spelled. auto.
  - intros p s x y ([] & [= <- <-] & ?)%in_map_iff ?%leads_chain. eauto.
Qed.
