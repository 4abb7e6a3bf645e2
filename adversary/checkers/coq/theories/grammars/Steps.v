(** * Each step of the checker for grammars follows the real agent through the real tree *)

From Adversary Require Export Trees.

Lemma same_body_eq b c : same_body b c = true -> b = c.
Proof.
  destruct b, c. unfold same_body. simpl. intros [[->%Nat.eqb_eq own]%both below]%both.
  f_equal; [revert own | revert below]; apply same_list_eq.
  - intros [] []. unfold same_cell. simpl. now intros [[->%Nat.eqb_eq ->%eqb_prop]%both ->%eqb_prop]%both.
  - intros k l. now destruct (same_child_spec k l).
Qed.

Lemma same_frame_eq f h : same_frame f h = true -> f = h.
Proof.
  destruct f, h. unfold same_frame. simpl. now intros [[->%Pos.eqb_eq ->%Nat.eqb_eq]%both ->%same_body_eq]%both.
Qed.

Lemma same_position_eq p q : same_position p q = true -> p = q.
Proof.
  destruct p as [? [] ?], q as [? [] ?]; unfold same_position; simpl;
    intros [[->%Pos.eqb_eq ->%Nat.eqb_eq]%both same]%both; try easy.
  - now apply both in same as [->%Nat.eqb_eq ->%same_body_eq].
  - now apply both in same as [->%Nat.eqb_eq ->%Pos.eqb_eq].
  - now apply both in same as [[->%Nat.eqb_eq ->%Pos.eqb_eq]%both ->%Nat.eqb_eq].
Qed.

Lemma changed_cell (look : vertex -> cell) f new : forall i, i < length new -> times (nth i new 0) new <= 1 ->
  changed i f (map look new) = map (update look (nth i new 0) (f (look (nth i new 0)))) new.
Proof.
  induction new as [| v new IH]; intros [| i]; try easy; cbn [nth map changed length]; change (times ?w (v :: new))
    with (one_if (v =? w) + times w new); intros small once.
  - rewrite update_here. f_equal. apply map_ext_in. intros u among%times_positive.
    rewrite update_elsewhere; [easy | intros ->; lia].
  - pose proof (times_name new i). unfold name in *. rewrite update_elsewhere, IH; easy || lia.
Qed.

Section Steps.
  Context (m : model) (rules : list rule) (g : grammar) (C : certificate).
  Notation T := (tables_of C).
  Context (closed : is_closed m rules g C T = true).
  Notation choice_of := (choice_of g).
  Notation inside := (inside g C (bodies C)).
  Notation filled := (filled g C).

  Lemma closed_parts :
    all is_well_formed g = true /\ outer_colors (context_of C root) = [] /\
    all (is_summary m rules g C) (bodies C) = true /\
    all (is_context g C) (frames C) = true.
  Proof. generalize closed. unfold is_closed. now rewrite !both, Nat.eqb_eq, length_zero_iff_nil. Qed.

  Lemma well_formed b : is_well_formed (choice_of b) = true.
  Proof. apply choice_well_formed, closed_parts. Qed.

  Lemma summarized look b args new kids :
    filled look b args new kids -> has_kids g (summarizes C m rules look) b args new kids.
  Proof. apply filled_summarizes; apply closed_parts. Qed.

  Lemma surrounded look context args rest depth : outside g C look context args rest depth ->
    surrounds C look context args rest depth.
  Proof. apply (outside_surrounds g C m rules); apply closed_parts. Qed.

  Lemma summaries_listed b inner : In inner (summaries_for T b) -> In (b, inner) (bodies C).
  Proof. now intros ([c label] & <- & [[listed _]%in_bucket <-%same_body_eq]%filter_In)%in_map_iff. Qed.

  Lemma is_listed_sound p will_do : is_listed T p will_do = true -> exists levels, In (p, levels) (positions C) /\
    will_do levels = true.
  Proof. intros ([q levels] & [listed _]%in_bucket & [<-%same_position_eq good]%both)%any_true. now exists levels. Qed.

  (** ** The tree of one graph *)

  Context (G : graph) (whole : list node).
  Notation n := (size G).
  Context (makes_all : forall v, makes v whole = one_if (v <? n)).
  Context (edges_all : forall p v, v < n -> how_many p (neighbors G v) = touches p v whole).

  Definition within look (context : positive) (args : list vertex) (piece : list node) (depth : nat) : Prop :=
    exists rest, outside g C look context args rest depth /\ forall f, total f piece + total f rest = total f whole.

  Section Within.
    Context look context args piece depth (placed : within look context args piece depth).

    Lemma within_split : exists rest, surrounds C look context args rest depth /\
      (forall v, makes v piece + makes v rest = one_if (v <? n)) /\
      forall f, total f piece + total f rest = total f whole.
    Proof.
      destruct placed as (rest & facts%surrounded & sums). exists rest. repeat split; try apply facts; auto. intro v.
      rewrite <- makes_all. apply sums.
    Qed.

    Lemma within_apart : apart args piece.
    Proof.
      destruct within_split as (rest & [made _ _ _ _] & once & _). intro v. specialize (made v). specialize (once v).
      lia.
    Qed.

    Lemma within_colors : outer_colors (context_of C context) = map (fun v => tint (look v)) args.
    Proof. now destruct within_split as (rest & [] & _). Qed.

    Lemma within_shallow : depth <= total (fun _ => 1) whole.
    Proof.
      destruct within_split as (rest & [_ _ _ _ shallow] & _ & <-).
      enough (length rest = total (fun _ => 1) rest) by lia.
      clear. induction rest; [easy |]. rewrite total_cons. simpl. congruence.
    Qed.

    (** A vertex that is made in the piece has all its edges there. *)
    Lemma within_neighbors v : 0 < makes v piece -> v < n /\ forall p, how_many p (neighbors G v) = touches p v piece.
    Proof.
      destruct within_split as (rest & [_ kept _ _ _] & once & sums). specialize (once v). intro made.
      split; [lia |]. intro p. rewrite edges_all by lia. specialize (kept p v). unfold touches in *. rewrite <- sums.
      change (times v []) with 0 in kept. lia.
    Qed.

    Lemma within_finished : outer_finished (context_of C context) = true -> all_seen look piece ->
      forall v, v < n -> unseen (look v) = false.
    Proof.
      destruct within_split as (rest & [_ _ _ done _] & once & _). intros outer inner v small. specialize (once v).
      destruct (Nat.eq_0_gt_0_cases (makes v piece)); [apply done; [easy | lia] | now apply inner].
    Qed.

    Lemma within_updated v c : 0 < makes v piece -> within (update look v c) context args piece depth.
    Proof.
      destruct placed as (rest & around & sums). intro made. exists rest. split; [| easy].
      apply outside_changed with look; [easy |]. intros u outer. apply update_elsewhere. intros ->.
      specialize (makes_all v). unfold makes in *. rewrite <- sums in makes_all. lia.
    Qed.
  End Within.

  (** A node with its children, at its place in the tree. *)
  Definition focus look context b args new kids depth : Prop :=
    filled look b args new kids /\ within look context args (nodes_of (choice_of b) args new kids) depth.

  Section Focus.
    Context look context b args new kids depth (focused : focus look context b args new kids depth).
    Notation ch := (choice_of b).
    Notation names := (args ++ new).
    Notation piece := (nodes_of ch args new kids).

    Lemma new_vertex i : parameters ch <= i < length names ->
      cell_at g b i = look (name names i) /\ 0 < times (name names i) new /\ 0 < makes (name names i) piece.
    Proof.
      destruct focused as [[[long _ real _] _] _]. rewrite app_length, makes_nodes. intro is_new.
      unfold cell_at. rewrite name_new, real, <- long by lia. pose proof (times_name new (i - length args)).
      unfold name in *.
      rewrite (nth_indep _ _ (look 0)), map_nth by (rewrite map_length; lia). split; [easy | lia].
    Qed.

    Lemma focus_updated i f : parameters ch <= i < length names ->
      focus (update look (name names i) (f (look (name names i)))) context (with_cell g b i f) args new kids depth.
    Proof.
      intro is_new. destruct (new_vertex i is_new) as (_ & own & made).
      destruct focused as [[[long ? real ?] below] placed].
      pose proof (within_apart _ _ _ _ _ placed (name names i)) as once. rewrite app_length in is_new.
      split; [split; [split |] | now apply within_updated]; try easy.
      - rewrite makes_nodes in once. cbn [cells with_cell]. rewrite real, <- long. rewrite name_new in * by lia.
        apply changed_cell; lia.
      - intros k sub among. apply inside_changed with (bodies C) look; [easy | now apply below |].
        intros v made_below. apply update_elsewhere. intros ->.
        pose proof (makes_kid (name names i) ch args new _ _ _ among). lia.
    Qed.

    Lemma focus_counts i c : parameters ch <= i < length names -> c <= palette m ->
      min (around g C (outer_colors (context_of C context)) b i c) (cap_of rules c)
      = min (how_many (has_color look c) (neighbors G (name names i))) (cap_of rules c).
    Proof.
      intros is_new in_palette. destruct (new_vertex i is_new) as (_ & _ & made). destruct focused as [full placed].
      destruct (within_neighbors _ _ _ _ _ placed _ made) as [_ ->]. rewrite (within_colors _ _ _ _ _ placed).
      apply (around_real g C m); eauto using map_length, within_apart, summarized;
        apply closed_parts || apply full || easy.
    Qed.
  End Focus.

  Lemma may_descend_real look context b args new kids depth k sub will_do :
    focus look context b args new kids depth -> In (k, sub) kids -> may_descend g C T context b k will_do = true ->
    exists below, will_do below = true /\ within look below (passed (choice_of b) (args ++ new) (fst k)) sub (S depth).
  Proof.
    intros [[[? ? ? stands] below] (rest & around & sums)] (before & after & ->)%in_split accepted.
    apply (stands_for_permuted _ _ _ (k :: map fst (before ++ after))) in stands;
      [| rewrite !map_app; symmetry; apply Permutation_middle].
    apply without_one_sound in stands as (others & option & stands); [| apply limit_positive].
    apply (proj1 (all_true _ _) accepted), any_true in option
      as ([f label] & [listed _]%in_bucket & [same%same_frame_eq good]%both).
    simpl in same. subst f. exists label. split; [easy |]. eexists. split.
    - apply (in_a_frame g C look _ label args new (before ++ after) rest depth listed around). split; [now split |].
      intros j piece among. apply below. rewrite in_app_iff in *. simpl. tauto.
    - intro f. rewrite <- sums. unfold nodes_of.
      rewrite total_app, !total_cons, !total_flat_map, !total_app, total_cons.
      cbn [snd siblings]. change (choice_of (with_children b others)) with (choice_of b). lia.
  Qed.

  (** ** Positions that are true of the agent, who is on [w] or going there *)

  Definition realizes look (p : position) (w : vertex) (depth : nat) : Prop :=
    match doing p with
    | At b i => exists args new kids, focus look (outer p) b args new kids depth /\
        parameters (choice_of b) <= i < length (args ++ new) /\ w = name (args ++ new) i
    | Up inner i => exists args piece, inside look inner args piece /\ within look (outer p) args piece depth /\
        i < length args /\ w = name args i
    | Down inner i to => exists args piece, inside look inner args piece /\ within look (outer p) args piece depth /\
        i < length args /\ 0 < touches (fun u => u =? w) (name args i) piece /\ tint (look w) = to
    end.

  Definition visit look (w : vertex) := update look w (entered (look w)).

  Section Step.
    Context (may_reach : position -> bool -> Z -> bool) (q : nat) (look : vertex -> cell) (w : vertex) (from : nat).

    (** A step from the depth [from] that [may_reach] allows is true of the agent. *)
    Inductive stepped : Prop :=
    | on_the_way p descent depth : may_reach p false descent = true -> remembered p = q ->
        realizes look p w depth -> Z.of_nat depth = (Z.of_nat from + descent)%Z -> stepped
    | on_arrival p descent depth : may_reach p (unseen (look w)) descent = true -> remembered p = q -> w < n ->
        realizes (visit look w) p w depth -> Z.of_nat depth = (Z.of_nat from + descent)%Z -> stepped.

    Lemma toward_real descent context b args new kids depth i :
      focus look context b args new kids depth -> Z.of_nat depth = (Z.of_nat from + descent)%Z ->
      i < length (args ++ new) -> w = name (args ++ new) i -> toward g T may_reach q descent context b i = true ->
      stepped.
    Proof.
      intros focused moved small is_w. unfold toward.
      destruct (Nat.ltb_spec i (parameters (choice_of b))) as [parameter | is_new].
      - intros (inner & listed%summaries_listed & allowed)%any_true. apply (on_the_way _ _ depth allowed); try easy.
        destruct focused as [[shape below] placed]. rewrite <- (args_long _ _ _ _ _ _ _ shape) in parameter.
        exists args, (nodes_of (choice_of b) args new kids). split; [now apply by_its_body | do 2 (split; [easy |])].
        rewrite is_w. now apply app_nth1.
      - destruct (new_vertex _ _ _ _ _ _ _ focused i) as (-> & _ & made); [easy |]. rewrite <- is_w. intro allowed.
        apply (on_arrival _ _ depth allowed); try easy; rewrite is_w.
        + now apply (within_neighbors _ _ _ _ _ (proj2 focused)).
        + exists args, new, kids. split; [now apply focus_updated | easy].
    Qed.

    Lemma onward_real context b args new kids i : focus look context b args new kids from -> i < length (args ++ new) ->
      0 < touches (fun u => u =? w) (name (args ++ new) i) (nodes_of (choice_of b) args new kids) ->
      tint (look w) <= palette m ->
      onward g C T may_reach q context b i (tint (look w)) = true -> stepped.
    Proof.
      intros focused small edge in_palette [here_ok below_ok]%both. rewrite all_true in here_ok.
      rewrite all_true in below_ok.
      pose proof focused as [[shape below] placed]. pose proof (summarized _ _ _ _ _ (proj1 focused)) as facts.
      pose proof (within_apart _ _ _ _ _ placed) as separate. pose proof (names_long _ _ _ _ _ _ _ shape) as long.
      pose proof (well_formed b) as well. pose proof (proj1 closed_parts) as all_well.
      assert (forall v, times v (args ++ new) <= 1) as once
        by (eapply (names_once g C m rules); eauto; apply closed_parts).
      rewrite touches_nodes, named_ends in edge by easy.
      apply Nat.add_pos_cases in edge
        as [(j & is_w & among)%times_positive%in_map_iff | ([k sub] & among & edge)%total_positive].
      - pose proof (other_end _ well _ long _ _ among) as [j_small _]. apply here_ok in among.
        unfold colors_in in among.
        rewrite (within_colors _ _ _ _ _ placed), (color_in_node g C look b args new kids), is_w, Nat.eqb_refl in among;
          auto using map_length.
        apply (toward_real 0 context b args new kids from j); auto. lia.
      - assert (In k (children b)) as accepted%below_ok by eauto using kid_listed.
        pose proof (kid_touches g C m rules all_well
          (proj1 (proj2 (proj2 closed_parts))) _ _ _ _ _ shape facts separate k sub i among small) as found.
          simpl snd in edge.
        destruct index_of as [j |]; [destruct found as [j_small is_j] | now rewrite found in edge].
        apply either in accepted as [none%Nat.eqb_eq | accepted].
        + assert (apart (passed (choice_of b) (args ++ new) (fst k)) sub) as kid_separate
            by (eapply (kid_apart g C m rules); eauto; apply closed_parts).
          destruct (shown_real _ _ _ _ _ _ _ (facts _ _ among) kid_separate j _ j_small in_palette) as [counted _].
          rewrite is_j in counted. pose proof (cap_positive rules (tint (look w))).
          enough (touches (fun u => u =? w) (name (args ++ new) i) sub
                  <= touches (has_color look (tint (look w))) (name (args ++ new) i) sub) by lia.
          apply touches_le. intros u ->%Nat.eqb_eq. apply Nat.eqb_refl.
        + eapply may_descend_real in accepted as (label & allowed & placed_below); eauto.
          apply (on_the_way _ _ (S from) allowed); [easy | | lia].
          exists (passed (choice_of b) (args ++ new) (fst k)), sub. rewrite is_j. auto.
    Qed.

    Lemma upward_real context inner args piece i :
      inside look inner args piece -> within look context args piece from ->
      i < length args -> w = name args i ->
      all (fun x => upward g C T may_reach q inner i (fst x)) (bucket (by_context T) context) = true -> stepped.
    Proof.
      intros real (rest & around & sums) small is_w accepted. rewrite all_true in accepted.
      inversion around as [| f label outer_args new kids outer_rest depth listed higher [shape below]]; subst args;
        [easy |].
      subst label rest. specialize (accepted (f, context) ltac:(now apply in_bucket)). unfold passed in small.
      rewrite map_length in small.
      revert accepted. apply (toward_real _ _ _ outer_args new (((through f, inner), piece) :: kids) depth).
      - split; [split |].
        + destruct shape. split; try easy. now apply (with_one_sound (limit C (choice_of (siblings f)))).
        + intros k sub [[= <- <-] | among]; [easy | now apply below].
        + exists outer_rest. split; [easy |]. intro h. rewrite <- sums. unfold nodes_of. cbn [flat_map snd fst].
          rewrite !total_app, !total_cons, total_app. unfold Derivations.choice_of. cbn [chosen with_children]. lia.
      - lia.
      - apply (call_arguments _ (well_formed (siblings f)) _ (names_long _ _ _ _ _ _ _ shape) (through f)).
        now apply nth_In.
      - now rewrite is_w, name_passed.
    Qed.
  End Step.
End Steps.
