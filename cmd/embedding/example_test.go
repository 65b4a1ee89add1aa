package embedding_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"testing/fstest"

	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

func Example() {
	sources := fstest.MapFS{"hello.cob": {Data: []byte(`
IDENTIFICATION DIVISION.
PROGRAM-ID. hello.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 price PIC 9(3)V99 PACKED-DECIMAL.
PROCEDURE DIVISION.
    CALL "look-up" USING "tea" price
    DISPLAY price.
`)}}
	module, diagnostics, err := compiler.Compile([]string{"hello.cob"}, compiler.Options{FS: sources})
	if module == nil {
		log.Fatal(diagnostics, err)
	}
	prices := map[string]string{"tea": "2.50"}
	lookUp := func(_ context.Context, call *vm.Call) (int64, error) {
		item, err := call.Text(0)
		if err != nil {
			return 0, err
		}
		return 0, call.SetText(1, prices[item])
	}
	status, err := vm.Run(context.Background(), module, vm.Options{
		Stdout:   os.Stdout,
		Programs: map[string]vm.Program{"look-up": lookUp},
	})
	fmt.Println(status, err)
	// Output:
	// 002.50
	// 0 <nil>
}

// network holds one run's connections, which COBOL knows by their tickets.
type network struct {
	open   map[int64]net.Conn
	issued int64
}

func (n *network) dial(ctx context.Context, call *vm.Call) (ticket int64, err error) {
	address, err := call.Text(0)
	if err != nil {
		return 0, err
	}
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return 0, err
	}
	n.issued++
	n.open[n.issued] = conn
	_, err = fmt.Fprint(conn, "connection ", n.issued)
	return n.issued, err
}

func (n *network) hangUp(_ context.Context, call *vm.Call) (int64, error) {
	ticket, err := call.Int(0)
	if err != nil {
		return 0, err
	}
	conn := n.open[ticket]
	if conn == nil {
		return 0, fmt.Errorf("no connection has the ticket %d", ticket)
	}
	delete(n.open, ticket)
	return 0, conn.Close()
}

// close is for an abnormal end, at which finalizers do not run.
func (n *network) close() {
	for _, conn := range n.open {
		conn.Close()
	}
}

// serve reports each connection that its client closes.
func serve(listener net.Listener, closed chan<- string) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		go func() {
			defer conn.Close()
			name, _ := io.ReadAll(conn)
			closed <- string(name)
		}()
	}
}

// The finalizer in testdata/client.cob releases a network connection.
func Example_finalizer() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	defer listener.Close()
	closed := make(chan string)
	go serve(listener, closed)

	module, diagnostics, err := compiler.Compile([]string{"client.cob"}, compiler.Options{FS: os.DirFS("testdata")})
	if module == nil {
		log.Fatal(diagnostics, err)
	}
	connections := &network{open: map[int64]net.Conn{}}
	defer connections.close()
	status, err := vm.Run(context.Background(), module, vm.Options{
		Args:   []string{listener.Addr().String()},
		Stdout: os.Stdout,
		Programs: map[string]vm.Program{
			"net-open": connections.dial,
			"net-close": func(ctx context.Context, call *vm.Call) (int64, error) {
				result, err := connections.hangUp(ctx, call)
				if err == nil {
					fmt.Println("server:", <-closed, "closed")
				}
				return result, err
			},
		},
	})
	fmt.Println(status, err)
	// Output:
	// dropping the second
	// server: connection 2 closed
	// stopping
	// server: connection 1 closed
	// 0 <nil>
}
