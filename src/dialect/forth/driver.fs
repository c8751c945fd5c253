\ Includes each file that a request names, with no banner, echo or "ok". Nothing is kept on the
\ data stack, which is the examples' own.
warnings off
next-arg save-mem 2constant stackspec-marker
next-arg r/o open-file throw constant stackspec-requests
create stackspec-line 4096 allot

\ So that what an example has printed is seen even if it never ends.
:noname ( c-addr u -- ) defers type outfile-id flush-file drop ; is type

\ Immediate, so that it does not become part of a definition that an example left open.
: stackspec-stack ( -- )
    depth 0 ?do depth i - 1- pick dec. loop ; immediate

\ Afterwards the stacks are empty, as they are in gforth's own loop.
: stackspec-error ( n -- )
    >r clearstacks postpone [
    stderr to outfile-id r> .error-string stderr flush-file drop ;

: stackspec-answer ( n -- )
    ?dup if stackspec-error s"  error " else s"  ok " then
    stdout to outfile-id 30 emit stackspec-marker type type cr stdout flush-file drop ;

: stackspec-include ( c-addr u -- )
    r/o open-file throw include-file ;

: stackspec-loop ( -- )
    begin stackspec-line 4096 stackspec-requests read-line throw while
        stackspec-line swap ['] stackspec-include catch stackspec-answer
    repeat bye ;

stackspec-loop
