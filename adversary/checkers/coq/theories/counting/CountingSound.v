(** * If the checker for counting accepts a certificate, the rules win on every graph with the property *)

From Adversary Require Export Counting TypeFacts.

Lemma same_position_eq p q : same_position p q = true -> p = q.
Proof.
  destruct p, q. unfold same_position. fields. rewrite !andb_true_iff.
  intros [[[[?%Nat.eqb_eq ?%eqb_prop] ?%Nat.eqb_eq] ?%same_numbers] ?%same_numbers]. congruence.
Qed.

Section Sound.
  Context (m : model) (rules : list rule) (least_size : nat) (C : certificate).
  Context (well_set : is_well_set m rules C = true).
  Context (closed : all (is_closed_at m rules C (listing C)) (entries C) = true).
  Notation X := (setting_of C).
  Notation U := (unvisited X).

  Context (G : graph) (start : vertex) (side : vertex -> bool).
  Context (simple : connected_simple G) (member : satisfies (known X) G) (start_small : start < size G).
  Context (sides : forall u v, joined G u v -> xorb (side u) (side v) = has_sides X).
  Notation n := (size G).
  Notation position_of := (position_of X G start).
  Notation type_of := (type_of X G start side).
  Notation covers := (covers X G start side).
  Notation wins_from := (wins_from m (following rules) G start).

  Lemma blank_shades : 0 < U /\ color_of C 0 = blank /\ color_of C U = blank.
  Proof. generalize well_set. unfold is_well_set. lia. Qed.

  Lemma shade_is_set x : x <= U -> cap_of rules (color_of C x) <= near_cap X x /\ 0 < total_cap X x /\
    color_of C x <= palette m.
  Proof.
    generalize well_set. unfold is_well_set. rewrite !andb_true_iff, all_true. intros [[_ each] _] among%in_shades%each.
    lia.
  Qed.

  Lemma blank_in_no_set set : In set (connected_sets X) -> has 0 set = false /\ has U set = false.
  Proof. generalize well_set. unfold is_well_set. rewrite andb_true_iff, all_true. intros [_ each] among%each. lia. Qed.

  Lemma caps_positive x : x <= U -> 0 < near_cap X x /\ 0 < total_cap X x.
  Proof. intros set%shade_is_set. pose proof (cap_positive rules (color_of C x)). lia. Qed.
  Hint Resolve caps_positive : core.

  (** The vertices have the shades [sh], and the agent is on [a]. *)
  Record orderly (sh : vertex -> shade) (a : vertex) : Prop := {
    agent_small : a < n;
    agent_visited : sh a <> U;
    ranged : in_range_of X sh;
    together : sets_connected X G sh
  }.
  Hint Resolve agent_small ranged together : core.

  Definition describes (e : entry) sh a q : Prop :=
    In e (entries C) /\ place e = position_of sh a q /\ covers (types_in (types e)) sh a.

  Definition shows (sh : vertex -> shade) (s : state nat) : Prop :=
    forall v, coloring s v = color_of C (sh v) /\ (sh v <> U -> In v (visited s)).

  Definition safe sh a q : Prop := forall s, shows sh s -> here s = a -> memory s = q -> wins_from s.

  Definition measure (sh : vertex -> shade) (e : entry) : list nat :=
    how_many (fun v => sh v =? U) (seq 0 n) :: values (ranking_of C) n 0 sh 0 (levels e).

  Lemma is_listed_sound sh a q candidates will_do : orderly sh a -> covers candidates sh a ->
    is_listed C (listing C) (position_of sh a q) candidates will_do = true ->
    exists e, describes e sh a q /\ will_do (levels e) = true.
  Proof.
    intros [] covered. apply covers_possible with (q := q) in covered; auto. unfold is_listed.
    erewrite is_borne_out_real by eauto. intros [found | [=]]%either.
    apply any_true in found as (e & [listed _]%in_bucket & [[same%same_position_eq good]%both has_all]%both).
    rewrite all_true in has_all. exists e. repeat split; auto. intros v small differs. apply in_types.
    specialize (covered v small differs). apply filter_In in covered as [among%has_all%either real].
    rewrite real in among.
    now destruct among.
  Qed.

  Lemma seen_is_fair sh s : orderly sh (here s) -> shows sh s ->
    fair rules (seen m C (position_of sh (here s) (memory s))) (counts (view_in G s)).
  Proof.
    intros [] shown c. fold (count (view_in G s) c). rewrite count_in_view. unfold neighbors. rewrite how_many_filter.
    replace (how_many _ _) with (how_many (fun u => adjacent G (here s) u && (color_of C (sh u) =? c)) (seq 0 n))
      by (apply total_ext; intros u _; now destruct (shown u) as [-> _]).
    rewrite <- (how_many_by_value _ sh (fun x => color_of C x =? c) (S U)) by (intros; now apply le_n_S).
    unfold seen. destruct (le_lt_dec c (palette m)).
    - rewrite nth_map_seq by lia. apply total_capped. intros x small%in_shades. cbn [near TypeFacts.position_of].
      rewrite nth_capped by easy. apply shade_is_set in small. unfold beside_count. compare_numbers; lia.
    - rewrite nth_overflow, total_zero; [easy | | now rewrite map_length, seq_length].
      intros x small%in_shades%shade_is_set. compare_numbers; lia.
  Qed.

  Lemma none_stranded sh a found : orderly sh a -> covers found sh a -> any (is_stranded C) found = false ->
    forall v, v < n -> sh v <> U.
  Proof.
    intros [] covered none. apply (spreads G _ a); auto. intros v w v_small w_small edge seen unseen.
    assert (w <> a) as differs by congruence. specialize (covered w w_small differs).
    apply (any_false _ _ none) in covered.
    apply not_true_iff_false in covered. apply covered, both. split; [now apply Nat.eqb_eq |].
    apply any_true. exists (sh v). rewrite in_range, Nat.ltb_lt. split; [specialize (ranged0 v); lia |].
    apply seen_beside; auto. now apply joined_back.
  Qed.

  Definition on_arrival (x : shade) : shade := if x =? U then 0 else x.

  Lemma may_go_sound sh a b q found falls_to : orderly sh a -> covers found sh a -> joined G a b ->
    may_go C (listing C) (position_of sh a q) found falls_to (type_of sh a b) = true ->
    let sh' := update sh b (on_arrival (sh b)) in
    orderly sh' b /\ exists e, describes e sh' b q /\ (sh b = U \/ falls_to (levels e) = true).
  Proof.
    intros [] covered edge accepted sh'. pose proof edge as (_ & b_small & differs%adjacent_differs); [| easy].
    pose proof blank_shades as (some & _).
    assert (orderly sh' b) as order.
    { split; [easy | unfold sh', on_arrival; rewrite update_here; compare_numbers; lia | |].
      - apply update_ranged; auto. unfold on_arrival. now destruct (sh b =? U); [lia |].
      - intros set among. apply keeps_connected_real with (X := X) (start := start) (q := q); auto.
        apply blank_in_no_set in among as [no_blank no_unvisited]. unfold keeps_connected, on_arrival.
        cbn [own_shade TypeFacts.position_of].
        destruct (Nat.eqb_spec (sh b) U) as [-> |];
          [now rewrite no_blank, no_unvisited | now destruct (has (sh b) set)]. }
    split; [easy |]. unfold may_go in accepted. rewrite all_true in accepted.
    specialize (accepted _ (others_stepped X G start caps_positive sh ranged0 a agent_small0 q b edge)).
    cbn [shade_of is_start around remembered TypeFacts.type_of TypeFacts.position_of] in accepted.
    fold (on_arrival (sh b)) in accepted.
    replace (Build_position _ _ _ _ _) with (position_of sh' b q) in accepted by now apply position_painted.
    apply either in accepted as [impossible%negb_true_iff | listed].
    - rewrite <- (left_behind_real X G start side simple sides sh a q b edge) in impossible.
      apply any_false with (x := type_of sh' b a) in impossible; [| apply after_paint_real; auto].
      rewrite possible_real in impossible; eauto. easy.
    - apply is_listed_sound in listed as (e & described & progress%either); [| easy |].
      + exists e. now rewrite <- Nat.eqb_eq.
      + apply covers_painted; auto. apply covers_stepped; auto.
  Qed.

  Lemma move_lowers sh a b new e e' : orderly sh a -> new < U -> b < n ->
    let painted := update sh a new in
    painted b = U \/ falls (ranking_of C) (sh a) new 0 (levels e) (levels e') = true ->
    lower (ranking_of C) (measure (update painted b (on_arrival (painted b))) e') (measure sh e).
  Proof.
    intros [] new_small b_small painted progress. pose proof blank_shades as (some & _).
    pose proof (total_update (fun _ x => one_if (x =? U)) sh a new n agent_small0) as after_paint.
    pose proof (total_update (fun _ x => one_if (x =? U)) painted b (on_arrival (painted b)) n b_small) as after_step.
    subst painted. cbv beta in *. unfold measure, how_many, on_arrival in *.
    set (painted := update sh a new) in *. destruct (Nat.eqb_spec (painted b) U); [left; lia |].
    apply falls_lowers with (sh a) new 0%Z; try tauto; try lia.
    apply repainted_at; [easy |]. intro u. fold painted. unfold update at 1. now compare_numbers.
  Qed.

  Lemma listed_is_safe : forall e sh a q, orderly sh a -> describes e sh a q -> safe sh a q.
  Proof.
    intros e sh. remember (measure sh e) as bound eqn:is_bound. revert e sh is_bound.
    induction bound as [bound IH] using (well_founded_ind (precedes_well_founded (S (most_levels (ranking_of C) * 2)))).
    intros e sh -> a q order (listed & placed & covered) s shown <- <-. pose proof order as [].
    apply (proj1 (all_true _ _) closed) in listed. unfold is_closed_at in listed. rewrite placed in listed.
    pose proof (turn_sound m rules G simple start s _ (seen_is_fair sh s order shown)) as justified.
    rewrite (proj1 (shown _)) in justified. cbn [remembered own_shade TypeFacts.position_of] in listed.
    destruct turn as [| paint to next |]; [| | easy].
    - apply andb_true_iff in listed as [home%Nat.eqb_eq none%negb_true_iff]. apply justified; [easy |].
      intros v small. eapply shown, none_stranded; eauto.
    - set (new := shade_after C _ paint) in listed. rewrite <- position_painted in listed by easy.
      apply both in listed as [[[new_small%Nat.ltb_lt new_color%Nat.eqb_eq]%andb_true_iff keeps]%andb_true_iff goes].
      rewrite all_true in keeps. rewrite all_true in goes. set (painted := update sh (here s) new) in *.
      assert (orderly painted (here s)) as order'.
      { split; [easy | unfold painted; rewrite update_here; lia | apply update_ranged; auto; lia |].
        intros set among. eapply keeps_connected_real; eauto. }
      apply covers_painted with (new := new), covers_possible with (q := next) in covered; auto; try apply order'.
      apply justified. intros b t [b_small edge]%in_neighbors wanted [colors there visits remembers].
      pose proof (adjacent_differs _ _ _ simple edge) as differs.
      assert (painted b = sh b) as unpainted by now apply update_elsewhere.
      edestruct (may_go_sound painted (here s) b next) as (order'' & e' & described & progress); eauto; [easy | |].
      { apply goes, filter_In. split; [auto |]. simpl. now rewrite edge, unpainted, <- (proj1 (shown b)), Nat.eqb_eq. }
      apply (IH _ (move_lowers sh (here s) b new e e' order new_small b_small progress) e' _ eq_refl b next); auto.
      intro v. rewrite colors. fold painted. rewrite unpainted.
      destruct (shown v) as [same seen], blank_shades as (_ & ? & ?).
      unfold painted, on_arrival, update.
      destruct (Nat.eqb_spec v b) as [-> |]; [| destruct (Nat.eqb_spec v (here s)) as [-> |]];
        (split; [| intro; apply visits; simpl; auto]); compare_numbers; congruence.
  Qed.

  (** ** The opening *)

  Context (one_side : has_sides X = false -> forall v, side v = false).
  Definition untouched (v : vertex) : shade := if v =? start then 0 else U.

  Lemma opening_orderly : orderly untouched start.
  Proof.
    pose proof blank_shades as (some & _). unfold untouched. split; [easy | rewrite Nat.eqb_refl; lia | |].
    - intro v. destruct (v =? start); lia.
    - intros set []%blank_in_no_set cut _ u v _ _. destruct (u =? start); congruence.
  Qed.

  Lemma opening_counts_real cap (among : vertex -> bool) : 0 < cap 0 ->
    let count x := how_many (fun u => among u && (untouched u =? x)) (seq 0 n) in
    capped X cap count = opening_counts C (one_if (among start)) (min (count U) (cap U)).
  Proof.
    intros positive count. apply map_ext. intro x. destruct (Nat.eqb_spec x U) as [-> | visited]; [easy |].
    replace (count x) with (one_if (among start && (x =? 0))); [compare_numbers; lia |].
    rewrite <- (total_point start (one_if _) (seq 0 n)) by (apply seq_NoDup || now apply in_range).
    apply total_ext. intros u _. unfold untouched. destruct (Nat.eqb_spec u start) as [-> |]; lia.
  Qed.

  Lemma opening_covered : covers (opening_types C) untouched start.
  Proof.
    intros v small differs%Nat.eqb_neq. apply in_flat_map. exists (adjacent G start v, xorb (side start) (side v)).
    split.
    - apply in_prod; [destruct adjacent; simpl; auto |].
      destruct (has_sides X); [destruct xorb | rewrite !one_side]; simpl; auto.
    - apply in_map_iff. exists (min (beside_count G untouched v U) (near_cap X U)). rewrite in_range. split; [| lia].
      unfold TypeFacts.type_of, beside_count. rewrite opening_counts_real by (apply caps_positive; lia).
      replace (untouched v) with U by (unfold untouched; now rewrite differs).
      now rewrite differs, (symmetric G simple v start).
  Qed.

  Lemma opening_wins : has_openings least_size C (listing C) = true -> least_size <= n ->
    wins_from (opening (following rules) start).
  Proof.
    intros opens large. pose proof opening_orderly as order. pose proof blank_shades as (some & ? & ?).
    enough (exists e, describes e untouched start 0 /\ true = true) as (e & described & _).
    { apply (listed_is_safe e untouched start 0); auto. intro v. unfold untouched. compare_numbers; simpl; intuition. }
    apply (is_listed_sound _ _ _ (opening_types C) (fun _ => true) order opening_covered).
    unfold TypeFacts.position_of, beside_count, others_count.
    rewrite !opening_counts_real, no_loop by (easy || apply caps_positive; lia). unfold untouched at 1.
    rewrite Nat.eqb_refl.
    unfold has_openings in opens. rewrite all_true in opens. apply (opens (_, _)), in_app_iff.
    destruct (caps_positive U (le_n _)). destruct (le_lt_dec n 1) as [single | more]; [left | right].
    - replace (least_size <=? 1) with true by lia. left. unfold how_many, untouched.
      rewrite !total_zero; [easy | |]; intros u small%in_range; destruct (Nat.eqb_spec u start); lia.
    - destruct (has_neighbor G start (one_if (start =? 0))) as (w & [small edge]%in_neighbors); auto; try lia.
      pose proof (adjacent_differs _ _ _ simple edge) as differs%Nat.eqb_neq.
      assert (forall among, among w = true -> 0 < how_many (fun u => among u && (untouched u =? U)) (seq 0 n))
        as counted.
      { intros among has_w. apply how_many_positive. exists w. unfold untouched.
        now rewrite in_range, has_w, differs, Nat.eqb_refl. }
      pose proof (counted _ edge). pose proof (counted (fun u => negb (u =? start)) ltac:(simpl; lia)).
      apply in_prod; apply in_seq; lia.
  Qed.
End Sound.

Theorem counting_sound m rules least_size C : check m rules least_size C = true ->
  forall G, connected_simple G -> least_size <= size G -> satisfies (known (setting_of C)) G ->
  wins m (following rules) G.
Proof.
  intros [[well_set opens]%both closed]%both G simple large member start small.
  assert (exists side, (forall u v, joined G u v -> xorb (side u) (side v) = has_sides (setting_of C)) /\
                       (has_sides (setting_of C) = false -> forall v, side v = false)) as (side & sides & one_side).
  { unfold has_sides. destruct (known _); try now exists (fun _ => false). destruct member as [side differ].
    exists side. split; [| easy]. intros u v edge%differ. now destruct (side u), (side v). }
  eapply opening_wins; eauto.
Qed.
