(* The bytes of a file, or of standard input for `-`. This file is trusted, since it reads the export. *)

exception Damaged

let read_all descriptor =
  let size = match Unix.fstat descriptor with { st_kind = S_REG; st_size; _ } -> st_size | _ -> 0 in
  (* A file of the size that it said is not copied. *)
  let rec more all length =
    let probe = if length < Bytes.length all then all else Bytes.create 65536 in
    let at = if probe == all then length else 0 in
    match Unix.read descriptor probe at (Bytes.length probe - at) with
    | 0 -> if probe == all then Bytes.sub_string all 0 length else Bytes.unsafe_to_string all
    | n when probe == all -> more all (length + n)
    | n ->
        let larger = Bytes.extend all 0 (length + n) in
        Bytes.blit probe 0 larger length n;
        more larger (length + n)
  in
  more (Bytes.create size) 0

(* Through the system's `gzip`, which keeps a library in C out of the checker's own process. *)
let unzip bytes =
  let path, channel = Filename.open_temp_file ~mode:[ Open_binary ] "cpdl" ".gz" in
  let input = Unix.openfile path [ O_RDONLY ] 0 in
  Sys.remove path;
  output_string channel bytes;
  close_out channel;
  let reading, writing = Unix.pipe ~cloexec:true () in
  let gzip = Unix.create_process "gzip" [| "gzip"; "-dcq" |] input writing Unix.stderr in
  Unix.close writing;
  let plain = read_all reading in
  if snd (Unix.waitpid [] gzip) <> WEXITED 0 then raise Damaged;
  plain

let read path =
  try
    let bytes = read_all (if path = "-" then Unix.stdin else Unix.openfile path [ O_RDONLY ] 0) in
    if String.starts_with ~prefix:"\x1f\x8b" bytes then unzip bytes else bytes
  with Unix.Unix_error (error, call, _) ->
    let what = if call = "create_process" then "cannot run gzip" else "cannot be read" in
    raise (Sys_error (Printf.sprintf "%s: %s: %s" path what (Unix.error_message error)))
