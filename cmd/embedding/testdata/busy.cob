*> Uses each kind of state that a machine has, under a number of its own. It calls
*> "midway" with files, a sort, storage and objects in use, and then leaves them all.
identification division.
program-id. busy.
environment division.
configuration section.
repository. class Token.
input-output section.
file-control.
    select journal assign to "journal" organization line sequential.
    select master assign to "master" organization indexed record key master-key.
    select work assign to "work".
data division.
file section.
fd journal.
01 journal-line pic 9(4).
fd master.
01 master-record.
   05 master-key pic 9(4).
sd work.
01 work-record.
   05 work-key pic 9(4).
   05 filler   pic x(200).
working-storage section.
01 own       pic 9(4).
01 typed     pic 9(4).
01 inherited pic 9(4).
01 ending    pic x(10).
01 total     pic 9(9) packed-decimal external.
01 released  pic 9(9) external.
01 area-ptr  usage pointer.
01 stream    pic x(4).
01 i         binary-long.
01 held      object reference Token.
01 anything  object reference.
01 ballast.
   05 pic x(1000) occurs 1000 value all "b".
procedure division.
    accept own from argument-value
    accept ending from argument-value
    accept typed
    accept inherited from environment "OWN"
    set environment "CHANGED" to own
    move 0 to total released
    open output journal master
    write journal-line from own
    write master-record from own
    call "CBL_CREATE_FILE" using "stream" 2 0 0 stream
    allocate 1000000 characters initialized returning area-ptr
    perform 20000 times
        invoke Token "New" returning held
        add own to total
    end-perform
    set held to null
    invoke Token "InvokeFinalizers"
    invoke Token "New" returning held
    sort work on ascending key work-key input procedure feed output procedure finish.
feed.
    perform varying i from 1 by 1 until i > 3000
        compute work-key = function mod(i * 7919, 3001)
        release work-record
    end-perform.
finish.
    return work at end stop run returning 99 end-return
    call "midway" using own
    accept own from environment "CHANGED"
    display own " " typed " " inherited " " total " " released " " work-key
    evaluate ending
        when "abend" call "CEE3ABD" using 12
        when "fault" invoke anything "Missing"
    end-evaluate
    stop run returning own.
end program busy.

identification division.
class-id. Token inherits from Base.
environment division.
configuration section.
repository. class Base.
object.
procedure division.
auto-method. finalizer.
procedure division.
    call "count-release".
end auto-method.
end object.
end class Token.

identification division.
program-id. count-release recursive.
data division.
working-storage section.
01 released pic 9(9) external.
procedure division.
    add 1 to released
    goback.
end program count-release.
