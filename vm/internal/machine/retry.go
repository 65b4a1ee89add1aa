package machine

import (
	"time"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/files"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

const retryInterval = 100 * time.Millisecond

// retry carries out a RETRY phrase after a failure. Only another process can
// give way meanwhile, so a conflict within the run unit is not waited for.
func (op *fileOperation) retry(c *connection, fp mem.Addr, status files.Status) files.Status {
	if status == files.RecordLocked && op.Retry == bytecode.RetryForever {
		return files.Deadlock
	}
	attempts := op.m.files.retryAmount
	if op.Retry == bytecode.RetrySeconds {
		attempts *= float64(time.Second / retryInterval)
	}
	for ; op.Verb <= bytecode.DeleteFile && c.BlockedByProcess(status) && (attempts > 0 || op.Retry == bytecode.RetryForever); attempts-- {
		op.m.sleep(retryInterval)
		status = op.onFile(c, fp)
	}
	return status
}
