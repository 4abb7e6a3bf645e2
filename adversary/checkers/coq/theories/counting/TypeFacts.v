(** * Counting: the real position and the real types pass every test of [Types] *)

From Adversary Require Export Properties Types Views.

Definition satisfies (known : property) (G : graph) : Prop :=
  match known with
  | Any => True | Complete => complete G | Bipartite => bipartite G | TriangleFree => triangle_free G
  | DegreeAtMost d => degree_at_most d G
  end.

Ltac fields := cbn [own_shade at_start near others remembered shade_of beside is_start across around].

Lemma changed_map {A} i (f : A -> A) g n : forall from,
  changed i f (map g (seq from n)) = map (fun x => if x =? from + i then f (g x) else g x) (seq from n).
Proof.
  revert i. induction n as [| n IH]; intros [| i] from; try easy; simpl; f_equal; try (compare_numbers; easy || lia).
  - apply map_ext_in. intros x later%in_seq. compare_numbers; easy || lia.
  - rewrite IH. apply map_ext. intro x. now rewrite Nat.add_succ_comm.
Qed.

Section Capped.
  Context (X : setting).

  Definition capped (cap count : shade -> nat) : list nat := map (fun x => min (count x) (cap x)) (shades X).

  Lemma in_shades x : In x (shades X) <-> x <= unvisited X.
  Proof. unfold shades. rewrite in_range. lia. Qed.

  Lemma nth_capped cap count x : x <= unvisited X -> (capped cap count).[x] = min (count x) (cap x).
  Proof. intro small. unfold capped, shades. now rewrite nth_map_seq by lia. Qed.

  Lemma nth_capped_le cap count x : (capped cap count).[x] <= count x.
  Proof.
    destruct (le_lt_dec x (unvisited X)); [rewrite nth_capped by easy; lia |].
    unfold capped, shades. rewrite nth_overflow; rewrite ?map_length, ?seq_length; lia.
  Qed.

  Lemma recounted_sound cap count count' old new : old <= unvisited X -> 0 < cap old ->
    (forall x, count' x + one_if (old =? x) = count x + one_if (new =? x)) ->
    In (capped cap count') (recounted cap old new (capped cap count)).
  Proof.
    intros small positive moved. unfold recounted. destruct (Nat.eqb_spec old new) as [<- | differs].
    { left. apply map_ext. intro x. specialize (moved x). lia. }
    rewrite nth_capped by easy. pose proof (moved old) as fewer.
    destruct (Nat.eqb_spec (min (count old) (cap old)) 0); [lia |].
    destruct (le_lt_dec (count old) (cap old));
      [left | destruct (Nat.eqb_spec (min (count old) (cap old)) (cap old)); [right; left | lia]];
      unfold capped, shades; rewrite !changed_map; apply map_ext; intro x; specialize (moved x); simpl (0 + _);
      revert moved; compare_numbers; lia.
  Qed.
End Capped.

Section Facts.
  Context (X : setting) (G : graph) (start : vertex) (side : vertex -> bool).
  Context (simple : connected_simple G) (member : satisfies (known X) G).
  Context (sides : forall u v, joined G u v -> xorb (side u) (side v) = has_sides X).
  Context (caps_positive : forall x, x <= unvisited X -> 0 < near_cap X x /\ 0 < total_cap X x).
  Notation n := (size G).
  Notation capped := (capped X).

  (** ** The real position and types, when the vertices have the shades [sh] and the agent is on [a] *)

  Definition beside_count (sh : vertex -> shade) (v : vertex) (x : shade) : nat :=
    how_many (fun u => adjacent G v u && (sh u =? x)) (seq 0 n).
  Definition others_count (sh : vertex -> shade) (a : vertex) (x : shade) : nat :=
    how_many (fun u => negb (u =? a) && (sh u =? x)) (seq 0 n).

  Definition position_of sh a q : position := {|
    own_shade := sh a; at_start := a =? start; remembered := q;
    near := capped (near_cap X) (beside_count sh a); others := capped (total_cap X) (others_count sh a)
  |}.

  Definition type_of sh a v : type := {|
    shade_of := sh v; beside := adjacent G a v; is_start := v =? start; across := xorb (side a) (side v);
    around := capped (near_cap X) (beside_count sh v)
  |}.

  Definition covers (types : list type) sh a : Prop := forall v, v < n -> v <> a -> In (type_of sh a v) types.

  (** The members cannot be cut in two without cutting an edge. *)
  Definition hangs_together (is_member : vertex -> bool) : Prop := forall cut : vertex -> bool,
    (forall u v, joined G u v -> is_member u = true -> is_member v = true -> cut u = cut v) ->
    forall u v, u < n -> v < n -> is_member u = true -> is_member v = true -> cut u = cut v.

  Definition in_range_of (sh : vertex -> shade) : Prop := forall v, sh v <= unvisited X.
  Definition sets_connected (sh : vertex -> shade) : Prop :=
    forall set, In set (connected_sets X) -> hangs_together (fun v => has (sh v) set).

  Lemma joined_back u v : joined G u v -> joined G v u.
  Proof. unfold joined. rewrite (symmetric G simple u v). tauto. Qed.

  Lemma member_has_neighbor is_member u v : hangs_together is_member -> u < n -> v < n -> u <> v ->
    is_member u = true -> is_member v = true -> exists w, joined G u w /\ is_member w = true.
  Proof.
    intros together u_small v_small differs u_member v_member.
    destruct (any (fun w => adjacent G u w && is_member w) (seq 0 n)) eqn:found.
    - apply any_true in found as (w & small%in_range & []%andb_true_iff). now exists w.
    - assert (forall w, joined G u w -> is_member w = false) as alone.
      { intros w (_ & small%in_range & edge). apply (any_false _ _ found) in small. lia. }
      enough ((u =? u) = (v =? u)) by lia. apply (together (fun w => w =? u)); auto.
      intros w w' edge. compare_numbers; try easy; [| apply joined_back in edge]; apply alone in edge; congruence.
  Qed.

  Section Counts.
    Context (sh : vertex -> shade) (ranged : in_range_of sh).

    Lemma one_beside u v : joined G u v -> 0 < beside_count sh u (sh v).
    Proof. intros (_ & small & edge). apply how_many_positive. exists v. rewrite in_range. lia. Qed.

    Lemma two_beside u v w : joined G u v -> w < n -> v <> w ->
      S (one_if (adjacent G u w && (sh w =? sh v))) <= beside_count sh u (sh v).
    Proof.
      intros (_ & small & edge) w_small differs. rewrite <- Nat.add_1_r, <- (Nat.add_0_r (beside_count _ _ _)).
      rewrite <- (total_point w (one_if _) (seq 0 n)) by (apply seq_NoDup || now apply in_range).
      apply (total_compare v v); auto. intros t _.
      destruct (Nat.eqb_spec t w) as [-> |]; [| destruct (Nat.eqb_spec t v) as [-> |]];
        compare_numbers; lia.
    Qed.

    Lemma seen_beside u v : joined G u v -> 0 < (capped (near_cap X) (beside_count sh u)).[sh v].
    Proof. intros seen%one_beside. rewrite nth_capped by easy. specialize (caps_positive (sh v) (ranged v)). lia. Qed.

    Lemma found_beside u x : u < n -> 0 < (capped (near_cap X) (beside_count sh u)).[x] -> exists v, joined G u v /\
      sh v = x.
    Proof.
      intros small seen. pose proof (nth_capped_le X (near_cap X) (beside_count sh u) x).
      assert (0 < beside_count sh u x) as (v & ?%in_range & ?)%how_many_positive by lia. exists v. unfold joined. lia.
    Qed.

    Lemma seen_among_others a v : v < n -> v <> a -> 0 < (capped (total_cap X) (others_count sh a)).[sh v].
    Proof.
      intros small differs. rewrite nth_capped by easy. specialize (caps_positive (sh v) (ranged v)).
      enough (0 < others_count sh a (sh v)) by lia. apply how_many_positive. exists v. rewrite in_range. lia.
    Qed.

    Lemma found_among_others a v x :
      v < n -> one_if (negb (v =? a) && (sh v =? x)) < (capped (total_cap X) (others_count sh a)).[x] ->
      exists w, w < n /\ w <> a /\ w <> v /\ sh w = x.
    Proof.
      intros small more. pose proof (nth_capped_le X (total_cap X) (others_count sh a) x).
      set (third := fun w => negb (w =? a) && negb (w =? v) && (sh w =? x)).
      assert (others_count sh a x + 0 <= how_many third (seq 0 n) + one_if (negb (v =? a) && (sh v =? x))).
      { apply (total_compare v v); auto. intros u _. unfold third. destruct (Nat.eqb_spec u v) as [-> |]; lia. }
      assert (0 < how_many third (seq 0 n)) as (w & ?%in_range & found)%how_many_positive by lia.
      exists w. unfold third in found. lia.
    Qed.

    Lemma degree_fits_real v : v < n -> degree_fits X (capped (near_cap X) (beside_count sh v)) = true.
    Proof.
      intro small. unfold degree_fits. destruct (known X); try easy. apply Nat.leb_le.
      transitivity (total (beside_count sh v) (shades X)); [apply total_le; lia |].
      unfold beside_count, shades.
      rewrite (how_many_by_value (adjacent G v) sh (fun _ => true)) by (intros u _; apply le_n_S, ranged).
      rewrite how_many_length, (filter_ext _ (adjacent G v)) by lia. now apply member.
    Qed.

    Context (a : vertex) (a_small : a < n) (q : nat).
    Notation p := (position_of sh a q).

    Lemma fits_total_real v x : v < n -> v <> a -> x <= unvisited X -> fits_total X p (type_of sh a v) x = true.
    Proof.
      intros small differs x_small. pose proof (no_loop G simple v). pose proof (no_loop G simple a).
      pose proof (symmetric G simple a v).
      assert (beside_count sh v x + one_if (sh v =? x) <= others_count sh a x + one_if (adjacent G a v && (sh a =? x))).
      { apply (total_compare v a); auto. intros u _.
        destruct (Nat.eqb_spec u v) as [-> |]; [destruct (Nat.eqb_spec v a) | destruct (Nat.eqb_spec u a) as [-> |]];
          lia. }
      assert (beside_count sh a x + one_if (negb (adjacent G a v) && (sh v =? x)) <= others_count sh a x + 0).
      { apply (total_compare v a); auto. intros u _.
        destruct (Nat.eqb_spec u v) as [-> |]; [destruct (Nat.eqb_spec v a) | destruct (Nat.eqb_spec u a) as [-> |]];
          lia. }
      unfold fits_total, type_of, position_of. strictly. fields. rewrite !nth_capped by easy. lia.
    Qed.

    Lemma fits_set_real v set : v < n -> v <> a -> hangs_together (fun u => has (sh u) set) ->
      fits_set p (type_of sh a v) set = true.
    Proof.
      intros small differs together.
      assert (forall u w, u < n -> w < n -> u <> w -> has (sh u) set = true -> has (sh w) set = true ->
        any (fun x => 0 <? (capped (near_cap X) (beside_count sh u)).[x]) set = true) as not_alone.
      { intros u w ? ? ? ? ?.
        destruct (member_has_neighbor _ u w together) as (t & seen%seen_beside & among%has_true); auto.
        apply any_true. exists (sh t). split; [easy | lia]. }
      unfold fits_set. cbn [shade_of own_shade near others around type_of position_of].
      destruct (has (sh v) set) eqn:v_member; [cbn [negb] | easy]. destruct (has (sh a) set) eqn:a_member.
      - now rewrite (not_alone a v), (not_alone v a) by auto.
      - destruct (any (fun x => one_if _ <? _) set) eqn:more; [| apply either; now right].
        apply any_true in more as (x & among%has_true & more).
        destruct (found_among_others a v x) as (w & ? & ? & ? & <-); [easy | lia |].
        now rewrite (not_alone v w) by auto.
    Qed.

    Lemma possible_real v : sets_connected sh -> v < n -> v <> a -> possible X p (type_of sh a v) = true.
    Proof.
      intros together small differs. unfold possible. rewrite !both. repeat split.
      - simpl. strictly. lia.
      - cbn [beside shade_of own_shade near around type_of position_of]. destruct (adjacent G a v) eqn:edge; [| easy].
        assert (joined G a v) as forth by easy. pose proof (seen_beside _ _ (joined_back _ _ forth)).
        apply seen_beside in forth. strictly. lia.
      - apply all_true. intros x [among%in_shades _]%filter_In. now apply fits_total_real.
      - apply both. split; [now apply degree_fits_real |]. simpl. destruct (adjacent G a v) eqn:edge.
        + rewrite sides by easy. apply eqb_reflx.
        + destruct (known X); try easy. destruct (member a v) as (_ & _ & ?); auto. congruence.
      - apply all_true. intros set among. apply fits_set_real; auto.
    Qed.

    Lemma covers_possible types : sets_connected sh -> covers types sh a -> covers (filter (possible X p) types) sh a.
    Proof. intros together covered v small differs. apply filter_In. auto using possible_real. Qed.

    Lemma is_borne_out_real types : start < n -> covers types sh a -> is_borne_out X p types = true.
    Proof.
      intros start_small covered. unfold is_borne_out. cbn [near others at_start position_of]. rewrite !both, either.
      repeat split.
      - now apply degree_fits_real.
      - destruct (Nat.eqb_spec a start); [now left | right]. apply any_true. exists (type_of sh a start).
        split; [auto | apply Nat.eqb_refl].
      - apply all_true. intros x small%in_shades. rewrite !both, !either, !Nat.eqb_eq. repeat split.
        + rewrite !nth_capped by easy. enough (beside_count sh a x <= others_count sh a x) by lia.
          apply total_le. intros u _. pose proof (no_loop G simple a). destruct (Nat.eqb_spec u a) as [-> |]; lia.
        + destruct (Nat.eq_0_gt_0_cases (capped (total_cap X) (others_count sh a)).[x]); [now left | right].
          destruct (found_among_others a a x) as (w & ? & ? & _ & <-); [easy | lia |].
          apply any_true. exists (type_of sh a w). split; [auto | apply Nat.eqb_refl].
        + destruct (Nat.eq_0_gt_0_cases (capped (near_cap X) (beside_count sh a)).[x]) as [| seen]; [now left | right].
          apply found_beside in seen as (w & (_ & ? & edge) & <-); [| easy]. apply any_true. exists (type_of sh a w).
          split; [eauto using adjacent_differs | simpl; now rewrite edge, Nat.eqb_refl].
    Qed.

    (** ** A paint *)

    Lemma update_ranged new : new <= unvisited X -> in_range_of (update sh a new).
    Proof. intros small v. unfold update. now destruct (v =? a). Qed.

    Lemma beside_count_painted new v x :
      beside_count (update sh a new) v x + one_if (adjacent G v a && (sh a =? x))
      = beside_count sh v x + one_if (adjacent G v a && (new =? x)).
    Proof. now apply (total_update (fun u y => one_if (adjacent G v u && (y =? x)))). Qed.

    Lemma position_painted new q' : position_of (update sh a new) a q' =
      {| own_shade := new; at_start := at_start p; near := near p; others := others p; remembered := q' |}.
    Proof.
      unfold position_of. cbn [at_start near others]. rewrite update_here. f_equal; apply map_ext; intro x; f_equal.
      - pose proof (beside_count_painted new a x). pose proof (no_loop G simple a). lia.
      - apply total_ext. intros u _. unfold update. now destruct (u =? a).
    Qed.

    Lemma after_paint_real new v :
      v <> a -> In (type_of (update sh a new) a v) (after_paint X (sh a) new (type_of sh a v)).
    Proof.
      intro differs. pose proof (beside_count_painted new v) as moved. rewrite (symmetric G simple v a) in moved.
      unfold after_paint, type_of at 1. rewrite update_elsewhere by easy. cbn [beside around type_of].
      destruct (adjacent G a v) eqn:edge.
      - apply in_map_iff. eexists. split; [unfold with_around; simpl; now rewrite edge |].
        apply recounted_sound; [easy | now apply caps_positive | exact moved].
      - left. unfold type_of. rewrite edge. f_equal. apply map_ext. intro x. specialize (moved x). lia.
    Qed.

    Lemma covers_painted types new :
      covers types sh a -> covers (flat_map (after_paint X (sh a) new) types) (update sh a new) a.
    Proof. intros covered v small differs. apply in_flat_map. eauto using after_paint_real. Qed.

    Lemma keeps_connected_real new set : keeps_connected X p new set = true ->
      hangs_together (fun v => has (sh v) set) -> hangs_together (fun v => has (update sh a new v) set).
    Proof.
      unfold keeps_connected. cbn [own_shade near others position_of]. intros keeps together cut uncut.
      set (was v := has (sh v) set) in *. set (is v := has (update sh a new v) set) in *.
      change (forall u v, joined G u v -> is u = true -> is v = true -> cut u = cut v) in uncut.
      change (forall u v, u < n -> v < n -> is u = true -> is v = true -> cut u = cut v).
      assert (forall v, v = a \/ v <> a /\ is v = was v) as cases.
      { intro v. destruct (Nat.eq_dec v a); [now left | right]. unfold is. now rewrite update_elsewhere. }
      replace (has new set) with (is a) in keeps by (unfold is; now rewrite update_here). fold (was a) in keeps.
      destruct (eqb (was a) (is a)) eqn:unchanged.
      { assert (forall v, is v = was v) as same by (intro v; destruct (cases v) as [-> | []]; lia).
        intros u v. rewrite !same. apply together. intros u' v'. rewrite <- !same. apply uncut. }
      destruct (was a) eqn:before, (is a) eqn:after; try easy.
      - (* It leaves. The cut is extended by putting it on the side of its only neighbor in the set. *)
        assert (forall v w, joined G a v -> joined G a w -> was v = true -> was w = true -> v = w) as only.
        { intros v w to_v to_w v_in%has_true w_in%has_true. destruct (Nat.eq_dec v w) as [| differs]; [easy | exfalso].
          rewrite all_true in keeps. apply keeps, andb_true_iff in v_in as [few single]. rewrite all_true in single.
          apply single in w_in. pose proof (seen_beside _ _ to_v). pose proof (seen_beside _ _ to_w).
          destruct to_w as (_ & small & edge). pose proof (two_beside a v w to_v small differs).
          rewrite nth_capped in few by easy. lia. }
        set (beyond := any (fun w => adjacent G a w && was w && cut w) (seq 0 n)).
        assert (forall v, joined G a v -> was v = true -> beyond = cut v) as follows.
        { intros v edge v_in. apply eq_true_iff_eq. unfold beyond. rewrite any_true. split.
          - intros (w & small%in_range & found). apply andb_true_iff in found as [[]%andb_true_iff side_of_w].
            now rewrite (only v w).
          - exists v. rewrite in_range, v_in. now destruct edge as (_ & ? & ->). }
        intros u v u_small v_small u_in v_in.
        destruct (cases u) as [-> | [u_other u_same]], (cases v) as [-> | [v_other v_same]]; try congruence.
        rewrite <- (update_elsewhere cut a beyond u), <- (update_elsewhere cut a beyond v) by easy.
        apply together; try congruence. intros u' v' edge u'_in v'_in.
        destruct (cases u') as [-> | []], (cases v') as [-> | []]; rewrite ?update_here, ?update_elsewhere by easy;
          auto.
        + symmetry. auto using joined_back.
        + apply uncut; congruence.
      - (* It joins. *)
        assert (forall v, was v = true -> is v = true) as stays
          by (intro v; destruct (cases v) as [-> | []]; congruence).
        enough (forall v, v < n -> is v = true -> cut v = cut a) as like_a
          by (intros u v ? ? ? ?; now rewrite (like_a u), (like_a v)).
        intros v small v_in. destruct (cases v) as [-> | [differs same]]; [easy |]. rewrite same in v_in.
        apply orb_true_iff in keeps as [(x & among%has_true & seen%Nat.ltb_lt)%any_true | empty].
        + apply found_beside in seen as (w & edge & <-); [| easy]. rewrite (uncut a w) by auto.
          apply together; auto. apply edge.
        + rewrite all_true in empty. apply has_true, empty in v_in. pose proof (seen_among_others a v small differs).
          lia.
    Qed.

    (** ** A step to the neighbor [b] *)

    Context (b : vertex) (edge : joined G a b).

    Lemma left_behind_real : type_of sh b a = left_behind X p.
    Proof.
      unfold type_of. pose proof (joined_back _ _ edge) as back. rewrite sides by easy.
      now destruct back as (_ & _ & ->).
    Qed.

    Lemma after_step_real v : v < n -> v <> a -> v <> b ->
      In (type_of sh b v) (after_step X p (type_of sh a b) (type_of sh a v)).
    Proof.
      intros small not_a not_b. unfold after_step.
      replace (may_be_third _ _ _ _) with true.
      2: { unfold may_be_third, type_of, position_of. fields. rewrite nth_capped by easy. strictly.
           pose proof (two_beside a b v edge small). lia. }
      unfold type_of at 1. cbn [shade_of is_start across around type_of].
      replace (xorb (has_sides X) _) with (xorb (side b) (side v))
        by (rewrite <- (sides a b edge); now destruct (side a), (side b), (side v)).
      destruct (adjacent G b v) eqn:onward; [right | now left].
      assert (joined G b v) as forth by (unfold joined in *; tauto).
      replace (may_be_joined _ _ _ _) with true; [now left |]. symmetry. unfold may_be_joined, type_of, position_of.
      fields.
      rewrite !both, !nth_capped by easy. repeat split.
      - pose proof (two_beside v b a (joined_back _ _ forth) a_small). pose proof (symmetric G simple a v).
        pose proof (adjacent_differs G a b simple (proj2 (proj2 edge))). strictly. lia.
      - pose proof (two_beside b v a forth a_small not_a). destruct (joined_back _ _ edge) as (_ & _ & ?). lia.
      - destruct (known X); try easy. specialize (member a b v edge forth). unfold joined in member. lia.
    Qed.

    Lemma covers_stepped types : covers types sh a ->
      covers (left_behind X p :: flat_map (after_step X p (type_of sh a b)) types) sh b.
    Proof.
      intros covered v small not_b.
      destruct (Nat.eq_dec v a) as [-> | not_a]; [left; now rewrite left_behind_real | right].
      apply in_flat_map. eauto using after_step_real.
    Qed.

    Lemma others_stepped : In (others (position_of sh b q)) (recounted (total_cap X) (sh b) (sh a) (others p)).
    Proof.
      apply recounted_sound; [easy | now apply caps_positive |]. intro x. destruct edge as (_ & b_small & _).
      apply Nat.le_antisymm; [apply (total_compare b a) | apply (total_compare a b)]; auto; intros u _;
        destruct (Nat.eqb_spec u a), (Nat.eqb_spec u b); subst; lia.
    Qed.
  End Counts.
End Facts.
