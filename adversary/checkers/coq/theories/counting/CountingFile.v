(** * A certificate for counting, as [adversary export] writes it *)

From Adversary Require Export CountingSound Reading.

Definition certificate_in (known : property) (d : data) : certificate :=
  let by_shade i := let values := smalls (field i d) in fun x => values.[x] in
  let repaintings := each smalls (field 4 d) in
  let diagrams :=
    labelled Empty (fun earlier node =>
      match node with Group [zero; more] => Branch (earlier (label zero)) (earlier (label more))
      | _ => if flag node then Leaf else Empty end) (field 6 d) in
  let entry e := {|
    place := Build_position (small (field 0 e)) (flag (field 1 e)) (smalls (field 2 e)) (smalls (field 3 e))
    (small (field 4 e));
    types := diagrams (label (field 5 e));
    levels := levels_in (field 6 e)
  |} in {|
    setting_of := Build_setting known (pred (length (items (field 0 d)))) (by_shade 1) (by_shade 2)
    (each smalls (field 3 d));
    color_of := by_shade 0;
    shade_after x paint := (nth x repaintings []).[paint];
    ranking_of := ranking_in (field 5 d);
    entries := each entry (field 7 d)
  |}.

Theorem by_counting m rules least_size known texts :
  check m rules least_size (certificate_in known (data_of texts)) = true ->
  forall G, connected_simple G -> least_size <= size G -> satisfies known G -> wins m (following rules) G.
Proof. apply counting_sound. Qed.
