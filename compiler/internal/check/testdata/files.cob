program-id. p.
environment division.
input-output section.
file-control.
    select seq assign to "s".
    select idx assign to "i" organization indexed access dynamic record key id-key.
    select rel assign to "r" organization relative access random relative key n.
    select work assign to "w".
data division.
file section.
fd seq. 01 seq-rec pic x(8).
fd idx. 01 idx-rec. 05 id-key. 10 id-head pic xx. 10 id-tail pic xx.
fd rel. 01 rel-rec pic x(8).
sd work. 01 work-rec. 05 work-key pic x(8).
working-storage section.
01 n pic 99.
01 t. 05 e pic x occurs 3.
procedure division.
    open input work                          *> want "OPEN cannot take work, which is a sort file"
    close idx reel                           *> want "only for sequential files"
    read rel next                            *> want "rel has random access"
    read seq previous                        *> want "READ PREVIOUS needs a relative or indexed file"
    read seq invalid key continue end-read   *> want "takes AT END, not INVALID KEY"
    read rel at end continue end-read        *> want "takes INVALID KEY, not AT END"
    read idx key id-tail                     *> want "id-tail is not a record key of idx"
    start idx key >= id-head
    start seq                                *> want "needs FIRST or LAST"
    start rel                                *> want "rel has random access"
    delete seq                               *> want "DELETE needs a relative or indexed file"
    write seq                                *> want "name one of its records"
    write n                                  *> want "n is not a record of a file"
    write idx-rec after 1                    *> want "ADVANCING is only for a sequential file"
    write seq-rec at eop continue end-write  *> want "needs a LINAGE clause"
    rewrite seq-rec invalid key continue end-rewrite *> want "INVALID KEY is only for"
    release seq-rec                          *> want "RELEASE needs a sort file"
    sort work ascending n using seq giving idx       *> want "n cannot be a key"
    merge work ascending work-key using seq giving idx *> want "at least two USING files"
    sort work ascending work-key using seq giving idx rel
    sort e                                   *> want "SORT needs a KEY phrase"
    sort e descending.
