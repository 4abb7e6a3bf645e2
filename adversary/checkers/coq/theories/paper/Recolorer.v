(** * Recolorer explores every graph with seven colors

    The search goes in phases, and the phase K labels the vertices at the depth K. A living vertex is stale until all
    that is below it has been done in this phase; it then turns fresh, which is the other one of red and green. The
    agent is only ever on stale vertices, and on blank ones beside them. *)

From Adversary Require Export Measure Running.

Inductive status := Unlabeled | Deleted | Living (depth : nat) (is_green : bool).

Definition color_for (s : status) : color :=
  match s with Unlabeled => blank | Deleted => deleted |
  Living depth g => wrap (depth + 1) 3 + (if g then green else 0) end.

(** ** The colors, and what the algorithm reads from them *)

Lemma wrap_three x : exists q, x + 3 = 3 * q + wrap x 3 /\ 0 < wrap x 3 <= 3.
Proof.
  exists ((x + 3 - 1) / 3). unfold wrap. pose proof (Nat.div_mod_eq (x + 3 - 1) 3).
  pose proof (Nat.mod_upper_bound (x + 3 - 1) 3). lia.
Qed.

Ltac modulo_three :=
  unfold color_for, is_red, green, deleted, blank in *;
  repeat match goal with |- context [wrap ?x 3] =>
    lazymatch x with context [wrap] => fail | _ => idtac end;
    let r := fresh "r" in destruct (wrap_three x) as [? facts]; revert facts; generalize (wrap x 3); intros r [? ?]
  end; lia.

Lemma living_color d g : let c := color_for (Living d g) in
  0 < c < 7 /\ is_red c = negb g /\ wrap c 3 = wrap (d + 1) 3 /\ wrap (c + 1) 3 = wrap (d + 2) 3 /\
  wrap (c - 1) 3 = wrap d 3.
Proof. cbv zeta. destruct g; repeat split; modulo_three. Qed.

Definition living_in (around : list color) := filter (fun c => negb (sees c [blank; deleted])) around.

(** The algorithm, once the vertex's label is known. *)
Definition with_label (own : color) (around parents children : list color) (label : nat) : answer unit :=
  let alike := filter (fun c => eqb (is_red c) (is_red own)) children in
  if none children && negb (sees blank around) then (if none parents then Stop else Move deleted (first parents))
  else if own =? blank then Move (if existsb is_red parents then label + green else label) (first_of parents around)
  else if sees blank around then Move own blank
  else if negb (none alike) then Move own (first alike)
  else Move (if is_red own then label + green else label) (first_of parents children).

Section Recolorer.
  Context (G : graph) (simple : connected_simple G) (start : vertex) (start_small : start < size G).
  Notation n := (size G).
  Notation m := {| palette := 7; recolor := true |}.

  Definition colors_for (st : vertex -> status) (v : vertex) : color := color_for (st v).
  Definition near st v := around G (colors_for st) v.
  Definition safe st v := wins_with G m recolorer start (colors_for st) v.

  (** The living neighbors' colors that pass for those of the depth [d]. *)
  Definition parents_in st v (d : nat) := filter (fun c => wrap (c + 1) 3 =? wrap (d + 1) 3) (living_in (near st v)).
  Definition children_in st v (d : nat) := filter (fun c => wrap (c - 1) 3 =? wrap (d + 1) 3) (living_in (near st v)).

  Lemma in_living st v c : v < n -> In c (living_in (near st v)) <-> exists u d g, joined G v u /\ st u = Living d g /\
    c = color_for (Living d g).
  Proof.
    intro small. unfold living_in, near. rewrite filter_In, in_around by easy. unfold colors_for. split.
    - intros [(u & edge & <-) alive]. destruct (st u) as [| | d g] eqn:status; try easy. now exists u, d, g.
    - intros (u & d & g & edge & status & ->). split; [exists u; now rewrite status |].
      destruct (living_color d g) as [? _]. cbn [sees existsb]. unfold blank, deleted. lia.
  Qed.

  Lemma sees_unlabeled st v : v < n -> BoolSpec (exists u, joined G v u /\ st u = Unlabeled)
    (forall u, joined G v u -> st u <> Unlabeled) (sees blank (near st v)).
  Proof.
    intro small.
    destruct (sees_spec blank (near st v)) as [(u & edge & bare)%(in_around G _ _ _ small) | none]; constructor.
    - exists u. unfold colors_for in bare. destruct (st u) as [| | d g]; try easy. destruct (living_color d g).
      unfold blank in *. lia.
    - intros u edge bare. apply none, in_around; [easy |]. exists u. unfold colors_for. now rewrite bare.
  Qed.

  Section Neighborhood.
    Context st v d (small : v < n) (close : forall u e g, joined G v u -> st u = Living e g ->
      e <= d + 1 /\ d <= e + 1).

    Lemma in_parents c : In c (parents_in st v d) <-> exists u e g, joined G v u /\ st u = Living e g /\
      c = color_for (Living e g) /\ d = S e.
    Proof.
      unfold parents_in. rewrite filter_In, in_living by easy. split.
      - intros [(u & e & g & edge & status & ->) label]. exists u, e, g. do 3 (split; [easy |]).
        apply close in status; [| easy].
        destruct (living_color e g) as (_ & _ & _ & same & _). rewrite same in label. clear same. revert label.
        modulo_three.
      - intros (u & e & g & edge & status & -> & depth). split; [now exists u, e, g |].
        destruct (living_color e g) as (_ & _ & _ & -> & _). modulo_three.
    Qed.

    Lemma in_children c : In c (children_in st v d) <-> exists u g, joined G v u /\ st u = Living (S d) g /\
      c = color_for (Living (S d) g).
    Proof.
      unfold children_in. rewrite filter_In, in_living by easy. split.
      - intros [(u & e & g & edge & status & ->) label]. exists u, g. enough (e = S d) by now subst.
        apply close in status; [| easy].
        destruct (living_color e g) as (_ & _ & _ & _ & same). rewrite same in label. clear same. revert label.
        modulo_three.
      - intros (u & g & edge & status & ->). split; [now exists u, (S d), g |].
        destruct (living_color (S d) g) as (_ & _ & _ & _ & ->). modulo_three.
    Qed.

    (** Among the neighbors, a color tells the status. *)
    Lemma same_color u w e g : joined G v u -> joined G v w -> st w = Living e g ->
      colors_for st u = color_for (Living e g) ->
      st u = Living e g.
    Proof.
      intros to_u to_w status%close same; [| easy]. unfold colors_for in same.
      destruct (living_color e g) as (range & red & label & _).
      destruct (st u) as [| | e' g'] eqn:other;
        [rewrite <- same in range; simpl in range; unfold blank, deleted in *; lia .. |].
      apply close in other; [| easy]. destruct (living_color e' g') as (_ & red' & label' & _). rewrite same in *.
      f_equal; [| lia]. rewrite label in label'. revert label'. clear - status other. modulo_three.
    Qed.
  End Neighborhood.

  (** ** The invariant of the phase K, in which the stale vertices have the hue [stale] *)

  Definition count (p : status -> bool) (st : vertex -> status) : nat := how_many (fun v => p (st v)) (seq 0 n).
  Definition is_unlabeled s := match s with Unlabeled => true | _ => false end.
  Definition has_hue hue s := match s with Living _ g => eqb g hue | _ => false end.

  Record phase (K : nat) (stale : bool) (st : vertex -> status) : Prop := {
    start_stale : st start = Living 0 stale;
    shallow : forall v d g, st v = Living d g -> d <= K /\ (g = stale -> d < K) /\ (d = 0 -> v = start);
    has_parent : forall v d g, st v = Living (S d) g -> exists u h, joined G v u /\ st u = Living d h;
    edges_short : forall u v d g e h, joined G u v -> st u = Living d g -> st v = Living e h ->
      e <= d + 1 /\ (e = S d -> h = stale -> g = stale);
    frontier : forall u v, joined G u v -> st v = Unlabeled ->
      st u <> Deleted /\ forall d g, st u = Living d g -> (g = stale /\ S d = K) \/ (g <> stale /\ d = K);
    (** A phase in which a vertex has turned fresh has labeled one, so there are at most n phases. *)
    few_phases : forall v d g, st v = Living d g -> K + count is_unlabeled st + one_if (negb (eqb g stale)) <= n
  }.

  Inductive on_duty (stale : bool) (st : vertex -> status) (v : vertex) : nat -> Prop :=
  | on_stale d : st v = Living d stale -> v < n -> on_duty stale st v (n - d)
  | on_unlabeled u d : st v = Unlabeled -> joined G v u -> st u = Living d stale -> on_duty stale st v 0.

  Lemma count_updated p st v s : v < n -> count p (update st v s) + one_if (p (st v)) = count p st + one_if (p s).
  Proof. apply (total_update (fun _ s => one_if (p s))). Qed.

  Lemma updated (st : vertex -> status) v s u : (u = v /\ update st v s u = s) \/ (u <> v /\ update st v s u = st u).
  Proof. unfold update. destruct (Nat.eqb_spec u v); auto. Qed.

  Section Phase.
    Context K stale st (invariant : phase K stale st).

    Lemma close_to_living v d g : st v = Living d g -> forall u e h, joined G v u -> st u = Living e h ->
      e <= d + 1 /\ d <= e + 1.
    Proof.
      intros ours u e h edge theirs.
      split; [| apply joined_both_ways in edge; [| easy]]; now eapply (edges_short _ _ _ invariant _ _ _ _ _ _ edge);
        eauto.
    Qed.

    Lemma beside_unlabeled v u d g : st v = Unlabeled -> joined G v u -> st u = Living d g -> (g = stale /\ S d = K) \/
      (g <> stale /\ d = K).
    Proof. intros bare edge%joined_both_ways; [| easy]. now apply (frontier _ _ _ invariant u v). Qed.

    (** If the start has no stale child, it is the only stale vertex. *)
    Lemma below_a_child (P : bool -> Prop) : (forall u g, joined G start u -> st u = Living 1 g -> P g) ->
      (forall g h, P g -> (h = stale -> g = stale) -> P h) -> forall d v g, st v = Living (S d) g -> P g.
    Proof.
      intros children passes.
      induction d as [| d IH]; intros v g alive; destruct (has_parent _ _ _ invariant _ _ _ alive)
        as (u & h & edge & parent);
        apply joined_both_ways in edge; auto.
      - apply (children v); [| easy]. destruct (shallow _ _ _ invariant _ _ _ parent) as (_ & _ & <-); easy.
      - apply (passes h); [eauto |]. now apply (edges_short _ _ _ invariant _ _ _ _ _ _ edge parent alive).
    Qed.

    (** The vertex [v] is labeled, deleted or refreshed, and takes the status [s]. [d] is its depth. *)
    Lemma phase_kept v d s : v < n -> v <> start -> s = Deleted \/ s = Living d (negb stale) ->
      (st v = Unlabeled /\ d = K) \/ st v = Living d stale ->
      (forall u e h, joined G v u -> st u = Living e h -> e <= d + 1 /\ d <= e + 1 /\
      (e = S d -> s <> Deleted /\ h <> stale)) ->
      (exists u e, joined G v u /\ st u = Living e stale /\ d = S e) ->
      ((exists u, joined G v u /\ st u = Unlabeled) -> s <> Deleted /\ st v = Unlabeled) ->
      (s <> Deleted -> st v = Unlabeled \/ exists u e, st u = Living e (negb stale)) -> phase K stale (update st v s).
    Proof.
      intros small not_start new old neighbors (parent & e0 & up & parent_status & depth) open witness.
      destruct invariant as [root bounds parents edges border phases].
      assert (negb stale <> stale) as flipped by now destruct stale.
      split.
      - now rewrite update_elsewhere by auto.
      - intros u e g. destruct (updated st v s u) as [[-> ->] | [_ ->]]; [| apply bounds].
        destruct new as [-> | ->]; [easy |]. intros [= <- <-]. apply bounds in parent_status. intuition lia.
      - intros u e g. destruct (updated st v s u) as [[-> ->] | [_ ->]].
        + destruct new as [-> | ->]; [easy |]. intros [= same _]. exists parent, stale.
          rewrite update_elsewhere by now apply (joined_differ G). split; congruence.
        + intro alive. destruct (parents _ _ _ alive) as (w & h & edge & above). exists w.
          destruct (updated st v s w) as [[-> ->] | [_ ->]]; [| eauto]. destruct old as [[] | ]; [congruence |].
          assert (e = d) as -> by congruence. apply joined_both_ways in edge as back; [| easy].
          destruct (neighbors _ _ _ back alive) as (_ & _ & []), new as [| ->]; easy || eauto.
      - intros u w e g e' g' edge. pose proof (joined_differ _ _ _ simple edge).
        pose proof (joined_both_ways _ _ _ simple edge) as back.
        destruct (updated st v s u) as [[-> ->] | [_ ->]], (updated st v s w) as [[-> ->] | [_ ->]];
          [easy | | | now apply edges];
          (destruct new as [-> | ->]; [easy |]).
        + intros [= <- <-] other%neighbors; intuition.
        + intros other%neighbors [= <- <-]; intuition.
      - intros u w edge. destruct (updated st v s w) as [[-> ->] | [_ ->]]; [now destruct new as [-> | ->] |].
        intro bare.
        destruct (updated st v s u) as [[-> ->] | [_ ->]]; [| now apply (border u w)].
        destruct open as [kept was]; [eauto |].
        split; [easy |]. destruct new as [| ->]; [easy |]. intros e g [= <- <-]. right.
        destruct old as [[] |]; split; congruence.
      - pose proof (count_updated is_unlabeled st v s small) as counted.
        replace (is_unlabeled s) with false in counted by now destruct new as [-> | ->].
        intros u e g. destruct (updated st v s u) as [[-> ->] | [_ ->]]; [intro alive | intros bound%phases; lia].
        destruct witness as [bare | (w & e' & bound%phases)]; [congruence | | lia].
        rewrite bare in counted. apply phases in root. simpl is_unlabeled in counted. lia.
    Qed.

    Lemma next_phase u : (forall w, joined G start w -> st w <> Unlabeled /\ st w <> Living 1 stale) ->
      st u = Living 1 (negb stale) ->
      phase (S K) (negb stale) (update st start (Living 0 (negb stale))).
    Proof.
      intros done fresh_child. set (st' := update st start _).
      assert (forall d v g, st v = Living (S d) g -> g <> stale) as all_fresh.
      { apply (below_a_child (fun g => g <> stale)); [intros w g [_ ?]%done |]; congruence || tauto. }
      destruct invariant as [root bounds parents edges border phases].
      assert (forall v d g, st' v = Living d g -> g = negb stale /\ exists h, st v = Living d h /\
        (h = stale -> v = start)) as was.
      { intros v d g.
        destruct (updated st start (Living 0 (negb stale)) v) as [[-> same] | [other same]]; unfold st'; rewrite same.
        - intros [= <- <-]. eauto.
        - intro alive. destruct d; [apply bounds in alive; tauto |]. pose proof (all_fresh _ _ _ alive).
          split; [lia | now exists g]. }
      split.
      - apply update_here.
      - intros v d g (_ & h & alive%bounds & _)%was. lia.
      - intros v d g (_ & h & (w & h' & edge & above)%parents & _)%was. exists w. unfold st'.
        destruct (updated st start (Living 0 (negb stale)) w) as [[-> ->] | [_ ->]]; [| eauto]. exists (negb stale).
        split; congruence.
      - intros v w d g e h edge (-> & g' & ours & _)%was (_ & h' & theirs & _)%was.
        split; [now apply (edges v w d g' e h') | easy].
      - intros v w edge. unfold st' at 1 2.
        destruct (updated st start (Living 0 (negb stale)) w) as [[-> ->] | [_ ->]]; [easy |]. intro bare.
        assert (v <> start) as other by (intros ->; now apply done in edge). rewrite update_elsewhere by easy.
        destruct (border v w edge bare) as [alive depths]. split; [easy |].
        intros d g (-> & h & ours%depths & only_start)%was.
        left. intuition.
      - intros v d g (-> & _)%was.
        pose proof (count_updated is_unlabeled st start (Living 0 (negb stale)) start_small) as counted.
        rewrite root in counted. apply phases in fresh_child. fold st' in counted. simpl is_unlabeled in counted. lia.
    Qed.
  End Phase.

  (** ** The moves *)

  Lemma repaint_wins st v s to : v < n -> answer_at G recolorer (colors_for st) v = Move (color_for s) to ->
    In to (near st v) ->
    (forall u, joined G v u -> colors_for st u = to -> safe (update st v s) u) -> safe st v.
  Proof.
    intros small answers there later. apply (move_wins _ _ _ _ _ _ _ _ small answers); [| easy |].
    - unfold may_paint. cbn [palette recolor]. destruct s as [| | d g]; try easy. destruct (living_color d g). lia.
    - intros u edge wanted. apply wins_with_ext with (colors_for (update st v s)); [| now apply later].
      intro w. unfold colors_for, update. now destruct (w =? v).
  Qed.

  Lemma answer_with_label st v d :
    wrap (or_new (colors_for st v) (least_label (living_in (near st v)) + 1)) 3 = wrap (d + 1) 3 ->
    answer_at G recolorer (colors_for st) v
    = with_label (colors_for st v) (near st v) (parents_in st v d) (children_in st v d) (wrap (d + 1) 3).
  Proof. unfold parents_in, children_in. now intros <-. Qed.

  Lemma least_label_is colors d : (exists c, In c colors /\ wrap c 3 = wrap (d + 1) 3) ->
    (forall c, In c colors -> wrap c 3 = wrap (d + 1) 3 \/ wrap c 3 = wrap (d + 2) 3) ->
    least_label colors = wrap (d + 1) 3.
  Proof.
    intros (c & among & lowest) two. unfold least_label. set (labels := map _ colors).
    assert (sees (wrap (d + 1) 3) labels = true) as present by (apply sees_true, in_map_iff; eauto).
    assert (sees (wrap d 3) labels = false) as absent.
    { apply not_true_iff_false. intros (e & same & kinds%two)%sees_true%in_map_iff. rewrite same in kinds. revert kinds.
      clear. modulo_three. }
    assert (wrap d 3 = 3 /\ wrap (d + 1) 3 = 1 \/ wrap d 3 = 1 /\ wrap (d + 1) 3 = 2 \/ wrap d 3 = 2 /\
      wrap (d + 1) 3 = 3) as cases
      by (clear; modulo_three).
    cbn [filter].
    destruct cases as [[before now] | [[before now] | [before now]]]; rewrite before in absent; rewrite now in *;
      now destruct (sees 1 labels), (sees 2 labels), (sees 3 labels).
  Qed.

  Definition measure K stale st (rank : nat) : list nat :=
    [n - K; count is_unlabeled st; count (has_hue stale) st; rank].

  Section Move.
    Context K stale st (v : vertex) (invariant : phase K stale st).

    Definition later_safe (rank : nat) : Prop :=
      forall K' stale' st' u rank', phase K' stale' st' -> on_duty stale' st' u rank' ->
      precedes 4 (measure K' stale' st' rank') (measure K stale st rank) -> safe st' u.

    (** The agent has changed its vertex for good, and goes to a parent. *)
    Lemma up_wins d s rank : later_safe rank -> v < n -> s = Deleted \/ s = Living d (negb stale) ->
      st v = Unlabeled \/ st v = Living d stale ->
      (forall u e g, joined G v u -> st u = Living e g -> (e <= d + 1 /\ d <= e + 1) /\ (d = S e -> g = stale)) ->
      In (first (parents_in st v d)) (parents_in st v d) ->
      answer_at G recolorer (colors_for st) v = Move (color_for s) (first (parents_in st v d)) ->
      phase K stale (update st v s) -> safe st v.
    Proof.
      intros IH small new old neighbors some answers kept.
      assert (forall u e g, joined G v u -> st u = Living e g -> e <= d + 1 /\ d <= e + 1) as close
        by (intros; eapply neighbors; eauto).
      apply (repaint_wins _ _ _ _ small answers); [now apply filter_In in some as [[]%filter_In _] |].
      apply in_parents in some as (w & e & g & to_w & status & -> & depth); auto. intros u edge wanted.
      apply (same_color st v d small close u w) in wanted; auto. assert (g = stale) as -> by (eapply neighbors; eauto).
      apply (IH K stale _ u (n - e) kept).
      - constructor; [now rewrite update_elsewhere by now apply (joined_differ G) | apply edge].
      - pose proof (count_updated is_unlabeled st v s small). pose proof (count_updated (has_hue stale) st v s small).
        simpl.
        destruct old as [was | was], new as [-> | ->]; rewrite was in *; cbn [is_unlabeled has_hue] in *; lia.
    Qed.

    Lemma unlabeled_wins u e : later_safe 0 -> st v = Unlabeled -> joined G v u -> st u = Living e stale -> safe st v.
    Proof.
      intros IH bare edge parent. assert (v < n) as small by apply edge.
      pose proof (fun u d g => beside_unlabeled _ _ _ invariant v u d g bare) as border.
      assert (K = S e) as depth by (destruct (border _ _ _ edge parent); intuition).
      assert (forall w d g, joined G v w -> st w = Living d g -> d <= K + 1 /\ K <= d + 1) as close
        by (intros w d g ? ?%border; [lia | easy]).
      assert (In (color_for (Living e stale)) (parents_in st v K)) as some
        by (apply in_parents; auto; now exists u, e, stale).
      assert (children_in st v K = []) as childless.
      { destruct (none_spec (children_in st v K)) as [| (w & g & ? & child%border & _)%in_children]; auto; lia. }
      assert (existsb is_red (parents_in st v K) = negb stale) as hue.
      { apply eq_true_iff_eq. rewrite existsb_exists. split.
        - intros (c & among & red). apply in_parents in among as (w & d & g & ? & status & -> & ?); auto.
          apply border in status; [| easy]. destruct (living_color d g) as (_ & ? & _). lia.
        - exists (color_for (Living e stale)). now destruct (living_color e stale) as (_ & -> & _). }
      set (s := if sees blank (near st v) then Living K (negb stale) else Deleted).
      assert (s = Deleted \/ s = Living K (negb stale)) as new by (unfold s; destruct sees; auto).
      apply (up_wins K s 0); auto.
      - intros w d g ? ?%border; [lia | easy].
      - destruct (parents_in st v K); [easy | now left].
      - rewrite (answer_with_label st v K).
        + unfold with_label, colors_for, s. rewrite childless, hue, bare. destruct (parents_in st v K); [easy |].
          destruct sees, stale; cbn [none length Nat.eqb negb andb color_for blank]; now rewrite ?Nat.add_0_r.
        + unfold colors_for.
          rewrite bare, (least_label_is _ e); [cbn [or_new color_for blank Nat.eqb]; clear - depth; modulo_three | |].
          * exists (color_for (Living e stale)). split; [now apply filter_In in some | apply living_color].
          * intros c (w & d & g & ? & status & ->)%(in_living _ _ _ small). apply border in status; [| easy].
            destruct (living_color d g) as (_ & _ & -> & _).
            destruct status; [left | right]; f_equal; lia.
      - apply (phase_kept _ _ _ invariant v K); eauto.
        + intros ->. now rewrite (start_stale _ _ _ invariant) in bare.
        + intros w d g ? ?%border; [lia | easy].
        + intros (w & near_w & open). unfold s.
          destruct (sees_unlabeled st v small) as [| none]; [easy | now apply none in near_w].
    Qed.

    Section Stale.
      Context d (IH : later_safe (n - d)) (small : v < n) (alive : st v = Living d stale).
      Let close := close_to_living _ _ _ invariant _ _ _ alive.
      Notation own := (color_for (Living d stale)).
      Notation parents := (parents_in st v d).
      Notation children := (children_in st v d).

      Lemma stale_answer : answer_at G recolorer (colors_for st) v = with_label own (near st v) parents children
        (wrap (d + 1) 3).
      Proof.
        destruct (living_color d stale) as (range & _ & label & _).
        rewrite (answer_with_label st v d); unfold colors_for; rewrite alive; [easy |].
        unfold or_new. now replace (own =? blank) with false by (unfold blank; lia).
      Qed.

      Lemma down_wins to : answer_at G recolorer (colors_for st) v = Move own to -> In to (near st v) ->
        (forall u, joined G v u -> colors_for st u = to -> st u = Unlabeled \/ st u = Living (S d) stale) -> safe st v.
      Proof.
        intros answers there below. assert (colors_for st v = own) as is_own by (unfold colors_for; now rewrite alive).
        apply plain_move_wins with to; rewrite ?is_own; auto; [destruct (living_color d stale); cbn [palette]; lia |].
        pose proof (shallow _ _ _ invariant _ _ _ alive). pose proof (few_phases _ _ _ invariant _ _ _ alive).
        intros u edge [bare | child]%below; [| | easy].
        - apply (IH K stale st u 0 invariant); [eapply on_unlabeled; eauto using joined_both_ways | simpl; lia].
        - apply (IH K stale st u (n - S d) invariant); [constructor; [easy | apply edge] | simpl; lia].
      Qed.

      Lemma parentless : BoolSpec (v = start /\ d = 0 /\ parents = []) (v <> start /\ In (first parents) parents)
        (none parents).
      Proof.
        destruct (none_spec parents) as [empty | some]; constructor.
        - destruct (Nat.eq_0_gt_0_cases d) as [root | deep]; [destruct (shallow _ _ _ invariant _ _ _ alive); tauto |].
          destruct (has_parent _ _ _ invariant v (pred d) stale) as (u & h & edge & parent);
            [now rewrite Nat.succ_pred_pos |].
          enough (In (color_for (Living (pred d) h)) []) by easy. rewrite <- empty. apply in_parents; auto.
          exists u, (pred d), h. now rewrite Nat.succ_pred_pos.
        - split; [| easy]. apply in_parents in some as (u & e & g & _ & _ & _ & depth); auto. intros ->.
          pose proof (start_stale _ _ _ invariant). congruence.
      Qed.

      (** No neighbor is unlabeled, and no child is stale. *)
      Lemma finishing_wins s : v <> start -> In (first parents) parents ->
        answer_at G recolorer (colors_for st) v = Move (color_for s) (first parents) ->
        (forall u, joined G v u -> st u <> Unlabeled) ->
        (s = Deleted /\ forall u g, joined G v u -> st u <> Living (S d) g) \/
        (s = Living d (negb stale) /\ (forall u, joined G v u -> st u <> Living (S d) stale) /\
        exists u, st u = Living (S d) (negb stale)) ->
        safe st v.
      Proof.
        intros not_start some answers done kinds.
        assert (forall u e g, joined G v u -> st u = Living e g -> d = S e -> g = stale) as parents_stale.
        { intros u e g edge%joined_both_ways parent depth; [| easy].
          now apply (edges_short _ _ _ invariant _ _ _ _ _ _ edge parent alive). }
        apply (up_wins d s (n - d)); auto; [tauto | eauto |].
        apply (phase_kept _ _ _ invariant v d); auto; [tauto | | | |].
        - intros u e g edge status. destruct (close _ _ _ edge status). do 2 (split; [easy |]). intros ->.
          destruct kinds as [[_ none] | (-> & none & _)]; [now apply none in status | split; [easy |]]. intros ->.
          now apply none in status.
        - apply in_parents in some as (u & e & g & edge & status & _ & depth); auto. exists u, e.
          now rewrite <- (parents_stale u e g).
        - intros (u & edge%done & bare). easy.
        - destruct kinds as [[] | (_ & _ & u & fresh)]; [easy | eauto].
      Qed.

      Lemma stale_wins : safe st v.
      Proof.
        pose proof stale_answer as answers. unfold with_label in answers.
        destruct (living_color d stale) as (range & red & _).
        replace (own =? blank) with false in answers by (unfold blank; lia). rewrite red in answers.
        pose proof (fun c => in_children st v d small close c) as child_colors.
        destruct (sees_unlabeled st v small) as [(u & edge & bare) | done];
          [rewrite andb_false_r in answers | rewrite andb_true_r in answers].
        { apply (down_wins blank answers); [apply in_around; [easy |]; exists u; unfold colors_for; now rewrite bare |].
          intros w _. unfold colors_for. destruct (st w) as [| | e g]; auto; [easy |]. destruct (living_color e g).
          unfold blank. lia. }
        destruct (none_spec children) as [childless | some_child].
        { assert (forall u g, joined G v u -> st u <> Living (S d) g) as no_child.
          { intros u g edge child. enough (In (color_for (Living (S d) g)) []) by easy. rewrite <- childless.
            apply child_colors. eauto. }
          destruct parentless as [(at_start & root & _) | [not_start some]]; [| apply (finishing_wins Deleted); auto].
          rewrite at_start, root in *. apply stop_wins; auto. intros u w edge known.
          enough (st w <> Unlabeled) by (unfold colors_for; destruct (st w) as [| | e g]; try easy;
            destruct (living_color e g); unfold blank; lia).
          intro bare. destruct (frontier _ _ _ invariant u w edge bare) as [not_deleted _].
          destruct known as [-> | known]; [now apply done in edge |]. unfold colors_for in known.
          destruct (st u) as [| | [| e] g] eqn:status; try easy.
          - destruct (shallow _ _ _ invariant _ _ _ status) as (_ & _ & is_start). rewrite is_start in edge by easy.
            now apply done in edge.
          - revert status. apply (below_a_child _ _ _ invariant (fun _ => False)); [exact no_child | easy]. }
        set (alike := filter _ children) in answers.
        destruct (none_spec alike) as [unlike | some]; cbn [negb] in answers.
        2: { apply filter_In in some as [among same].
             apply (down_wins _ answers); [now apply filter_In in among as [[]%filter_In _] |].
             apply child_colors in among as (w & g & to_w & status & is_color). rewrite is_color in *.
             intros u edge wanted. right.
             destruct (living_color (S d) g) as (_ & hue & _). replace stale with g by lia.
             now apply (same_color st v d small close u w). }
        assert (forall u, joined G v u -> st u <> Living (S d) stale) as no_stale_child.
        { intros u edge child. enough (In (color_for (Living (S d) stale)) []) by easy. rewrite <- unlike.
          apply filter_In.
          split; [apply child_colors; eauto |]. destruct (living_color (S d) stale) as (_ & -> & _). apply eqb_reflx. }
        apply child_colors in some_child as child. destruct child as (w & g & to_w & status & is_color).
        assert (g = negb stale) as ->
          by (destruct (bool_dec g stale) as [-> |]; [now apply no_stale_child in status | lia]).
        replace (if negb stale then _ else _) with (color_for (Living d (negb stale))) in answers
          by (destruct stale; cbn [color_for negb]; lia).
        unfold first_of in answers. destruct parentless as [(at_start & root & empty) | [not_start some]].
        - rewrite empty in answers.
          apply (repaint_wins _ _ _ _ small answers); [now apply filter_In in some_child as [[]%filter_In _] |].
          intros u edge wanted. cbn [app] in wanted. rewrite is_color in wanted.
          apply (same_color st v d small close u w) in wanted; auto.
          pose proof (few_phases _ _ _ invariant _ _ _ status). pose proof (joined_differ _ _ _ simple edge).
          rewrite at_start, root in *.
          apply (IH (S K) (negb stale) _ u (n - 1)); [apply (next_phase _ _ _ invariant w); auto | | simpl; lia].
          constructor; [now rewrite update_elsewhere | apply edge].
        - apply (finishing_wins (Living d (negb stale))); eauto 6. now destruct parents.
      Qed.
    End Stale.
  End Move.

  Lemma on_duty_wins K stale st v rank : phase K stale st -> on_duty stale st v rank -> safe st v.
  Proof.
    remember (measure K stale st rank) as bound eqn:is_bound. revert K stale st v rank is_bound.
    induction bound as [bound IH] using (well_founded_ind (precedes_well_founded 4)).
    intros K stale st v rank -> invariant duty.
    assert (later_safe K stale st rank) as later
      by (intros K' stale' st' u rank' ? ? lower; now apply (IH _ lower K' stale' st' u rank')).
    destruct duty; eauto using stale_wins, unlabeled_wins.
  Qed.

  Lemma first_move_wins : safe (fun _ => Unlabeled) start.
  Proof.
    set (st := fun _ : vertex => Unlabeled).
    assert (living_in (near st start) = []) as lifeless
      by (now destruct (none_spec (living_in (near st start))) as [| (? & ? & ? & _ & ? & _)%in_living]).
    assert (forall c, In c (near st start) -> c = blank) as all_blank
      by now intros c (u & _ & <-)%(in_around G _ _ _ start_small).
    assert (answer_at G recolorer (colors_for st) start = if sees blank (near st start) then Move 1
      (first (near st start)) else Stop) as answers.
    { rewrite (answer_with_label st start 0); unfold parents_in, children_in; rewrite lifeless; [| easy].
      unfold with_label. now destruct sees. }
    destruct (sees_spec blank (near st start)) as [open | alone].
    2: { apply stop_wins; auto. intros u w edge [-> |]; [| easy]. destruct alone.
         exact (seen_around G (colors_for st) _ _ edge). }
    apply (repaint_wins st start (Living 0 false) _ start_small answers);
      [destruct (near st start); [easy | now left] |]. intros u edge _.
    set (st' := update st start _).
    assert (forall v d g, st' v = Living d g -> v = start /\ d = 0 /\ g = false) as only
      by (intros v d g; unfold st', update; destruct (Nat.eqb_spec v start); now intros [=]).
    apply (on_duty_wins 1 false _ _ 0).
    - split; [apply update_here | intros v d g ?%only; lia | now intros v d g ?%only |
        intros ? ? ? ? ? ? _ ?%only ?%only; lia | |].
      + intros v w _ _. split; [unfold st', update; now destruct (v =? start) | intros d g ?%only; lia].
      + intros v d g (_ & _ & ->)%only.
        pose proof (count_updated is_unlabeled st start (Living 0 false) start_small) as counted.
        enough (count is_unlabeled st = n) by (fold st' in counted; simpl is_unlabeled in counted; lia).
        unfold count. rewrite how_many_length. rewrite <- (seq_length n 0) at 2. induction (seq 0 n); simpl; auto.
    - apply on_unlabeled with start 0; [| now apply joined_both_ways | apply update_here].
      now apply update_elsewhere, (joined_differ G).
  Qed.
End Recolorer.

Theorem recolorer_wins G : connected_simple G -> wins {| palette := 7; recolor := true |} (running recolorer) G.
Proof. intros simple start small. now apply opening_wins_with, first_move_wins. Qed.
