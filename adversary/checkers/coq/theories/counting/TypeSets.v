(** * Sets of types, as decision diagrams whose parts can be shared *)

From Adversary Require Export Types.

(** A set of lists of numbers. [Branch zero more] has 0 :: l for each l in [zero], and n + 1 :: l for each n :: l in
    [more]. [Leaf] has just the empty list. *)
Inductive diagram := Empty | Leaf | Branch (zero more : diagram).

Fixpoint accepts (d : diagram) (key : list nat) : bool :=
  match d, key with
  | Leaf, [] => true
  | Branch zero _, 0 :: rest => accepts zero rest
  | Branch _ more, S n :: rest => accepts more (n :: rest)
  | _, _ => false
  end.

Fixpoint keys (d : diagram) : list (list nat) :=
  match d with
  | Empty => []
  | Leaf => [[]]
  | Branch zero more => map (cons 0) (keys zero) ++ map (changed 0 S) (keys more)
  end.

Lemma in_keys d : forall key, accepts d key = true -> In key (keys d).
Proof.
  induction d as [| | zero IHzero more IHmore]; intros [| [| n] rest]; simpl; try easy; auto; rewrite in_app_iff.
  - left. now apply in_map, IHzero.
  - right. now apply (in_map (changed 0 S) _ (n :: rest)), IHmore.
Qed.

Definition has_type (d : diagram) (t : type) : bool :=
  accepts d (shade_of t :: one_if (beside t) :: one_if (is_start t) :: one_if (across t) :: around t).

Definition types_in (d : diagram) : list type :=
  map (fun key => Build_type key.[0] (0 <? key.[1]) (0 <? key.[2]) (0 <? key.[3]) (skipn 4 key)) (keys d).

Lemma in_types d t : has_type d t = true -> In t (types_in d).
Proof. intros listed%in_keys. apply in_map_iff. eexists. split; [| exact listed]. now destruct t as [? [] [] []]. Qed.
