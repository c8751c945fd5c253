# Evaluates each file that a request names, and reports its result as tclsh does at a prompt.
apply {{marker commands} {
    set ::argv {}
    set ::argc 0
    set requests [open $commands]
    fconfigure stdout -buffering none
    while {[gets $requests path] >= 0} {
        set file [open $path]
        set code [read $file]
        close $file
        # Forgets the end of the last example's input.
        catch {seek stdin 0}
        set status [expr {[catch {uplevel #0 $code} text] == 1 ? "error" : "ok"}]
        puts "\x1e$marker $status [string map {\\ \\\\ \n \\n} $text]"
    }
}} {*}$argv
