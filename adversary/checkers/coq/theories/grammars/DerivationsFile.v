(** * A certificate for a grammar, as [adversary export] writes it *)

From Adversary Require Export Openings Reading.

Definition certificate_in (d : data) : certificate :=
  let summary s := Build_summary (each smalls (field 0 s)) (flag (field 1 s)) (small (field 2 s)) in
  let context c := Build_context (smalls (field 0 c)) (flag (field 1 c)) in
  let cell c := Build_cell (small (field 0 c)) (flag (field 1 c)) (flag (field 2 c)) in
  let child k := (small (field 0 k), label (field 1 k)) in
  let body b := Build_body (small (field 0 b)) (each cell (field 1 b)) (each child (field 2 b)) in
  let nodes := labelled (body (Group [])) (fun _ => body) (field 2 d) in
  let frame f := (Build_frame (label (field 0 f)) (nodes (label (field 1 f))) (small (field 2 f)), label (field 3 f)) in
  let position p :=
    let inner := label (field 2 p) in let i := small (field 3 p) in
    let phase := match small (field 1 p) with 0 => At (nodes inner) i | 1 => Up inner i |
    S (S to) => Down inner i to end in
    (Build_position (label (field 0 p)) phase (small (field 4 p)), levels_in (field 5 p)) in
  let by_part := each (each label) (field 7 d) in {|
    summary_of := labelled (summary (Group [])) (fun _ => summary) (field 0 d);
    context_of := labelled (context (Group [])) (fun _ => context) (field 1 d);
    bodies := each (fun b => (nodes (label (field 0 b)), label (field 1 b))) (field 3 d);
    frames := each frame (field 4 d);
    positions := each position (field 5 d);
    ranking_of := ranking_in (field 6 d);
    untouched part := nth part by_part [];
    places := each (fun p => (label (field 0 p), label (field 1 p))) (field 8 d)
  |}.

Theorem by_derivations m rules least_size g texts :
  check m rules g (certificate_in (data_of texts)) least_size = true ->
  forall G, connected_simple G -> least_size <= size G -> built_by g G -> wins m (following rules) G.
Proof. intros [closed opens]%both G simple large. eapply starts_anywhere_sound; eauto. Qed.

Theorem by_derivations_from_first m rules least_size g texts :
  check_from_first m rules g (certificate_in (data_of texts)) least_size = true ->
  forall G start, connected_simple G -> least_size <= size G -> built_from start g G ->
  wins_from m (following rules) G start (opening (following rules) start).
Proof. intros [closed opens]%both G start simple large. eapply starts_first_sound; eauto. Qed.
