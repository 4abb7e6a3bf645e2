(** * Why every play ends

    Each move visits a new vertex, or lowers a measure in the order of a dictionary. An abstract position has levels,
    each a rank and a potential. A state's value at a level is that potential, plus the rank's weights for the colors
    of all vertices and for the agent's depth in a tree. *)

From Adversary Require Export Lists.

Definition level := (N * N)%type.
Record weights := { for_colors : list N; for_depth : Z }.
Record ranking := { weights_of : N -> weights; most_levels : nat }.

(** The order of a dictionary, on so many places. *)
Fixpoint precedes (places : nat) (l k : list nat) : Prop :=
  match places, l, k with
  | S fewer, a :: l, b :: k => a < b \/ a = b /\ precedes fewer l k
  | _, _, _ => False
  end.

Lemma precedes_well_founded places : well_founded (precedes places).
Proof.
  induction places as [| fewer shorter]; [intro k; now constructor |]. intros [| b k]; [constructor; now intros [] |].
  revert k. induction b as [b smaller] using lt_wf_ind. intro k. induction (shorter k) as [k _ later].
  constructor. intros [| a l]; [easy |]. intros [less | [-> rest]]; auto.
Qed.

Section Measure.
  Context (R : ranking).

  Definition weight (rank : N) (c : nat) : N := nth c (for_colors (weights_of R rank)) 0%N.

  (** The move paints [old] over with [new], and goes down by [descent] levels of the tree. *)
  Fixpoint falls_within (places : nat) (old new : nat) (descent : Z) (before after : list level) : bool :=
    match places, before, after with
    | S fewer, (rank, potential) :: before, (rank', potential') :: after =>
        let rise := (Z.of_N (potential' + weight rank new) - Z.of_N (potential + weight rank old)
                     + for_depth (weights_of R rank) * descent)%Z in
        if (rank' =? rank)%N then (rise <? 0)%Z ||| ((rise =? 0)%Z &&& falls_within fewer old new descent before after)
        else (rank' <? rank)%N
    | _, _, _ => false
    end.

  Definition falls := falls_within (most_levels R).

  (** A graph has [n] vertices, and its tree is at most [height] deep. The last term keeps a value from being
      negative. *)
  Context (n height : nat).

  Definition value (colors : nat -> nat) (depth : nat) '((rank, potential) : level) : nat :=
    let slope := for_depth (weights_of R rank) in
    N.to_nat potential + total (fun v => N.to_nat (weight rank (colors v))) (seq 0 n)
    + Z.to_nat (slope * Z.of_nat depth + Z.abs slope * Z.of_nat height).

  Definition values colors depth : list level -> list nat :=
    flat_map (fun l => [N.to_nat (fst l); value colors depth l]).

  Definition lower : list nat -> list nat -> Prop := precedes (S (most_levels R * 2)).

  (** The colors differ in at most one vertex, as said. *)
  Definition repainted (colors colors' : nat -> nat) (old new : nat) : Prop :=
    forall f, total (fun v => f (colors' v)) (seq 0 n) + f old = total (fun v => f (colors v)) (seq 0 n) + f new.

  Lemma repainted_at v colors colors' new :
    v < n -> (forall u, colors' u = update colors v new u) -> repainted colors colors' (colors v) new.
  Proof.
    intros small same f. rewrite <- (total_update (fun _ => f) colors v) by easy. f_equal.
    apply total_ext. intros u _. now rewrite same.
  Qed.

  Lemma falls_lowers unvisited unvisited' colors colors' depth depth' old new descent before after :
    falls old new descent before after = true -> unvisited' <= unvisited -> repainted colors colors' old new ->
    depth <= height -> depth' <= height -> Z.of_nat depth' = (Z.of_nat depth + descent)%Z ->
    lower (unvisited' :: values colors' depth' after) (unvisited :: values colors depth before).
  Proof.
    intros fell fewer painted shallow shallow' moved. unfold lower, falls in *. cbn [precedes].
    enough (precedes (most_levels R * 2) (values colors' depth' after) (values colors depth before))
      by (apply Nat.lt_eq_cases in fewer; tauto).
    revert before after fell. induction (most_levels R) as [| places IH]; [easy |].
    intros [| [rank potential] before] [| [rank' potential'] after]; try easy. cbn [falls_within]. simpl precedes.
    destruct (N.eqb_spec rank' rank) as [-> |]; [| left; lia].
    specialize (painted (fun c => N.to_nat (weight rank c))). cbv beta in painted.
    set (slope := for_depth (weights_of R rank)).
    assert (forall d, d <= height -> (0 <= slope * Z.of_nat d + Z.abs slope * Z.of_nat height)%Z) as positive by nia.
    pose proof (positive _ shallow) as was. pose proof (positive _ shallow') as is. clear positive.
    rewrite moved, Z.mul_add_distr_l in *.
    intros [less | [same rest%IH]%both]%either; right; (split; [easy |]); [left | right; split; [| easy]]; lia.
  Qed.
End Measure.
