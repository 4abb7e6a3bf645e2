(** * If the checker for grammars accepts a certificate, the rules win on every member

    Every derivation gives a tree whose bodies are listed as untouched, and going down in it finds the start. *)

From Adversary Require Export DerivationsSound.

Definition made_by (piece : list node) : list vertex := flat_map fst piece.
Definition edges_by (piece : list node) : list (vertex * vertex) := flat_map snd piece.
Definition nothing_yet (v : vertex) : cell := new_cell.

Section Openings.
  Context (m : model) (rules : list rule) (g : grammar) (C : certificate).
  Notation T := (tables_of C).
  Context (closed : is_closed m rules g C T = true).
  Notation listing := (untouched_listing g C T).
  Notation is_untouched := (inside g C listing nothing_yet).

  Lemma untouched_listed : incl listing (bodies C).
  Proof. intros x (b & _ & (inner & <- & [listed _]%filter_In)%in_map_iff)%in_flat_map. now apply summaries_listed. Qed.

  (** The children of the calls from this number on, call by call. *)
  Fixpoint fills (number : nat) (cs : list call) (kids : list kid) : Prop :=
    match cs with
    | [] => kids = []
    | c :: rest => exists first later, kids = first ++ later /\ fills (S number) rest later /\
        (repeated c = false -> length first = 1) /\
        forall k piece, In (k, piece) first ->
          fst k = number /\ In (snd k) (untouched C (part c)) /\ is_untouched (snd k) (arguments c) piece
    end.

  Lemma fills_listed ch names cs : forall number kids, fills number (map (named_call names) cs) kids ->
    exists l, In l (fillings C ch number cs) /\ stands_for (limit C ch) l (map fst kids).
  Proof.
    induction cs as [| c cs IH]; intros number kids.
    { intros ->. exists []. split; [now left | apply stands_for_itself]. }
    intros (first & later & -> & (l' & among' & stands')%IH & single & each). cbn [repeated part named_call] in *.
    set (kinds := map (pair number) (untouched C (part c))).
    assert (incl (map fst first) kinds) as known.
    { intros k ([[number' inner] piece] & <- & [same [listed _]]%each)%in_map_iff. simpl in *. subst. now apply in_map.
      }
    assert (exists l, In l (if repeated c then multisets (limit C ch) kinds else map (fun k => [k]) kinds) /\
                      stands_for (limit C ch) l (map fst first)) as (l & among & stands).
    { destruct (repeated c); [auto using multisets_sound, limit_positive |].
      destruct first as [| [k piece] []]; try now specialize (single eq_refl). exists [k].
      split; [apply (in_map (fun k => [k])), known; now left | apply stands_for_itself]. }
    exists (l ++ l'). rewrite map_app. split; [| auto using stands_for_app, limit_positive].
    apply in_flat_map. eauto using in_map.
  Qed.

  Lemma fills_kids names cs : forall number kids, fills number (map (named_call names) cs) kids ->
    forall k piece, In (k, piece) kids -> number <= fst k /\
    is_untouched (snd k) (map (name names) (arguments (nth (fst k - number) cs (Build_call 0 [] false)))) piece.
  Proof.
    induction cs as [| c cs IH]; intros number kids; [now intros -> |].
    intros (first & later & -> & rest & _ & each) k piece [(-> & _ & real)%each |
      [further real]%(IH _ _ rest)]%in_app_iff.
    - now rewrite Nat.sub_diag.
    - replace (fst k - number) with (S (fst k - S number)) by lia. split; [lia | easy].
  Qed.

  Lemma node_untouched ch args new kids : In ch g -> length args = parameters ch -> length new = new_vertices ch ->
    fills 0 (map (named_call (args ++ new)) (calls ch)) kids ->
    exists inner, In inner (untouched C (defines ch)) /\ is_untouched inner args (nodes_of ch args new kids).
  Proof.
    intros (number & small & <-)%(fun among => In_nth g ch (Build_choice 0 0 0 [] []) among) args_long new_long full.
    set (ch := nth number g _) in *. destruct (fills_listed ch _ _ _ _ full) as (l & among & stands).
    set (b := Build_body number (repeat new_cell (new_vertices ch)) l).
    assert (In b (untouched_bodies g C)) as fresh.
    { apply in_flat_map. exists number. split; [now apply in_range | now apply in_map]. }
    pose proof closed as [[_ each]%both _]%both. pose proof (proj1 (all_true _ _) each b fresh) as some.
    cbv beta in some.
    apply Nat.ltb_lt, (nth_In _ root) in some. set (inner := nth 0 _ root) in some. exists inner. split.
    - now apply filter_In in some as [_ (? & ? & ->%Pos.eqb_eq)%any_true].
    - apply (by_its_body g C listing nothing_yet b).
      + apply in_flat_map. eauto using in_map.
      + split; try easy. simpl. rewrite <- new_long. clear. induction new; simpl; now f_equal.
      + intros k piece [_ real]%(fills_kids _ _ _ _ full). now rewrite Nat.sub_0_r in real.
  Qed.

  Lemma builds_fills cs vs es : builds g cs vs es -> forall number, exists kids,
    fills number cs kids /\ made_by (flat_map snd kids) = vs /\ edges_by (flat_map snd kids) = es.
  Proof.
    induction 1 as [| c rest vs es again _ IH |
      c rest ch new vs es vs' es' among its_part args_long new_long _ below _ IH];
      intro number.
    - now exists [].
    - destruct (IH (S number)) as (kids & full & <- & <-). exists kids. split; [| easy]. exists [], kids.
      now rewrite again.
    - destruct (below 0) as (grandkids & full & <- & <-).
      destruct (node_untouched ch (arguments c) new grandkids) as (inner & known & real); auto.
      rewrite its_part in known.
      destruct (IH (if repeated c then number else S number)) as (kids & rest_full & <- & <-).
      exists (((number, inner), nodes_of ch (arguments c) new grandkids) :: kids). split.
      + destruct (repeated c) eqn:again; [destruct rest_full as (first & later & -> & ? & _ & each) |].
        * eexists (_ :: first), later. rewrite again. do 3 (split; [easy |]). intros k piece [[= <- <-] |]; auto.
        * eexists [_], kids. do 3 (split; [easy |]). now intros k piece [[= <- <-] |].
      + unfold made_by, edges_by. simpl. now rewrite !flat_map_app.
  Qed.

  Record spans (G : graph) (whole : list node) : Prop := {
    spans_vertices : forall v, makes v whole = one_if (v <? size G);
    spans_edges : forall p v, v < size G -> how_many p (neighbors G v) = touches p v whole
  }.

  Lemma member_has_tree G vs : built_in_order g G vs ->
    exists inner whole, In inner (untouched C 0) /\ is_untouched inner [] whole /\ made_by whole = vs /\ spans G whole.
  Proof.
    intros (es & built & once & edges). destruct (builds_fills _ _ _ built 0) as (kids & full & <- & <-).
    destruct full as (first & later & -> & none & single & each). simpl in none. subst later.
    destruct first as [| [k whole] []]; try now specialize (single eq_refl).
    destruct (each k whole) as (_ & known & real); [now left |]. simpl in *. rewrite app_nil_r in *.
    exists (snd k), whole. repeat split; try easy.
    - intro v. transitivity (times v (made_by whole)); [symmetry; apply total_flat_map |].
      unfold times, how_many. rewrite (total_permuted _ _ _ once). destruct (Nat.ltb_spec v (size G)).
      + apply (total_point v 1); [apply seq_NoDup | now apply in_range].
      + apply total_zero. intros u small%in_vertices. lia.
    - intros p v small. unfold touches, how_many. rewrite (total_permuted _ _ _ (edges v small)).
      unfold other_ends, edges_by. rewrite !total_flat_map. apply total_ext. intros nd _. now rewrite total_flat_map.
  Qed.

  Lemma within_root look whole : within g C whole look root [] whole 0.
  Proof. exists []. split; [constructor | intro f; apply Nat.add_0_r]. Qed.

  Lemma untouched_filled b args new kids : shaped g C nothing_yet b args new kids ->
    has_kids g is_untouched b args new kids ->
    filled g C nothing_yet b args new kids.
  Proof.
    intros shape below. split; [easy |]. intros k piece real%below. eapply inside_changed; eauto using untouched_listed.
  Qed.

  Context (least_size : nat) (G : graph) (simple : connected_simple G) (large : least_size <= size G).
  Notation wins_at_start start := (wins_from m (following rules) G start (opening (following rules) start)).

  Lemma may_start_wins whole context b args new kids depth i : spans G whole ->
    focus g C whole nothing_yet context b args new kids depth ->
    parameters (choice_of g b) <= i < length (args ++ new) ->
    may_start g C T least_size context b i = true -> wins_at_start (name (args ++ new) i).
  Proof.
    intros [makes_all edges_all] focused is_new [[several%Nat.ltb_lt alone%Nat.eqb_eq]%both | listed]%either.
    - edestruct new_vertex as (_ & _ & made); [.. | exact focused | exact is_new |]; eauto.
      edestruct within_neighbors as [small _]; [.. | exact (proj2 focused) | exact made |]; eauto.
      eapply focus_counts with (c := blank) in focused; eauto using Nat.le_0_l. set (start := name _ i) in *.
      destruct (has_neighbor G start (one_if (start =? 0))) as [w beside]; auto; try lia.
      assert (0 < how_many (has_color nothing_yet blank) (neighbors G start))
        by (apply how_many_positive; now exists w).
      pose proof (cap_positive rules blank). lia.
    - apply is_listed_sound in listed as (levels & listed & _).
      eapply focus_updated with (f := started) in focused; eauto.
      eapply (listed_wins m rules g C closed G simple _ whole makes_all edges_all _ _ depth _ levels _ eq_refl listed);
        [| easy | exists args, new, kids; split; [exact focused | easy]].
      split; [now left |]. intro v. unfold update. compare_numbers; simpl; intuition (auto using Nat.le_0_l; easy).
  Qed.

  Lemma is_place_sound inner context : is_place T inner context = true -> In (context, inner) (places C).
  Proof. now intros ([? ?] & [listed <-]%in_bucket & <-%Pos.eqb_eq)%any_true. Qed.

  Theorem starts_anywhere_sound : starts_anywhere g C T least_size = true -> built_by g G -> wins m (following rules) G.
  Proof.
    intros [roots each]%both (vs & (inner & whole & known & real & _ & spanned)%member_has_tree) start small.
    apply (proj1 (all_true _ _) roots), is_place_sound in known. rewrite all_true in each.
    enough (forall inner args piece, is_untouched inner args piece ->
      forall context depth, In (context, inner) (places C) ->
      within g C whole nothing_yet context args piece depth -> 0 < makes start piece -> wins_at_start start)
      as descends.
    { apply (descends _ _ _ real root 0 known (within_root _ _)). rewrite (spans_vertices _ _ spanned). lia. }
    clear inner known real. induction 1 as [b inner args new kids listed shape below IH].
    intros context depth place%each placed.
    rewrite all_true in place. specialize (place (b, inner) ltac:(now apply in_bucket)).
    apply both in place as [starts descents].
    rewrite all_true in starts. rewrite all_true in descents.
    pose proof (conj (untouched_filled _ _ _ _ shape below) placed) as focused.
    rewrite makes_nodes. intros [own%times_positive | ([k piece] & among & made)%total_positive]%Nat.add_pos_cases.
    - apply (In_nth _ _ 0) in own as (i & i_small & <-). rewrite <- (app_nth2_plus args). destruct shape.
      apply (may_start_wins whole context b args new kids depth); auto; [rewrite app_length | apply starts, in_seq];
        lia.
    - destruct spanned as [makes_all edges_all].
      edestruct (may_descend_real m rules g C closed whole) as (label & place%is_place_sound & placed_below);
        eauto using kid_listed.
  Qed.

  Theorem starts_first_sound start : starts_first g C T least_size = true -> built_from start g G ->
    wins_at_start start.
  Proof.
    intros each (vs & (inner & whole & known & real & first & spanned)%member_has_tree).
    pose proof (within_root nothing_yet whole) as placed. remember [] as args eqn:no_args in real.
    destruct real as [b inner args new kids listed shape below]. subst args.
    apply (proj1 (all_true _ _) each), either in listed as [unknown%negb_true_iff | [some%Nat.ltb_lt starts]%both].
    { apply (any_false _ _ unknown) in known. now rewrite Pos.eqb_refl in known. }
    pose proof (conj (untouched_filled _ _ _ _ shape below) placed) as focused.
    destruct shape as [no_parameter long _ _].
    destruct new as [| v new]; [simpl in long; lia |]. injection first as -> _.
    apply (may_start_wins _ _ _ _ _ _ _ 0 spanned focused); [simpl in *; lia | easy].
  Qed.
End Openings.
