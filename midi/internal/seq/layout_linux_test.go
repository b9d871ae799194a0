package seq

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// The header's name for each constant, less its SNDRV_SEQ_.
var constants = map[string]string{
	"getClientID": "IOCTL_CLIENT_ID", "getClientInfo": "IOCTL_GET_CLIENT_INFO", "setClientInfo": "IOCTL_SET_CLIENT_INFO",
	"createPort": "IOCTL_CREATE_PORT", "subscribe": "IOCTL_SUBSCRIBE_PORT", "unsubscribe": "IOCTL_UNSUBSCRIBE_PORT",
	"setClientPool": "IOCTL_SET_CLIENT_POOL", "getSubscription": "IOCTL_GET_SUBSCRIPTION",
	"nextClient": "IOCTL_QUERY_NEXT_CLIENT", "nextPort": "IOCTL_QUERY_NEXT_PORT",
	"systemClient": "CLIENT_SYSTEM", "announcePort": "PORT_SYSTEM_ANNOUNCE", "throughClient": "CLIENT_DUMMY",
	"toSubscribers": "ADDRESS_SUBSCRIBERS", "queueDirect": "QUEUE_DIRECT", "filterByEvent": "FILTER_USE_EVENT",
	"capRead": "PORT_CAP_READ", "capWrite": "PORT_CAP_WRITE", "capSubsRead": "PORT_CAP_SUBS_READ",
	"capSubsWrite": "PORT_CAP_SUBS_WRITE", "capNoExport": "PORT_CAP_NO_EXPORT",
	"typeGeneric": "PORT_TYPE_MIDI_GENERIC", "typeApplication": "PORT_TYPE_APPLICATION",
	"evNoteOn": "EVENT_NOTEON", "evNoteOff": "EVENT_NOTEOFF", "evController": "EVENT_CONTROLLER", "evProgram": "EVENT_PGMCHANGE",
	"evBend": "EVENT_PITCHBEND", "evControl14": "EVENT_CONTROL14", "evNRPN": "EVENT_NONREGPARAM", "evRPN": "EVENT_REGPARAM",
	"evStart": "EVENT_START", "evContinue": "EVENT_CONTINUE", "evStop": "EVENT_STOP", "evClock": "EVENT_CLOCK", "evSensing": "EVENT_SENSING",
	"evClientStart": "EVENT_CLIENT_START", "evUnsubscribed": "EVENT_PORT_UNSUBSCRIBED", "evSysEx": "EVENT_SYSEX",
	"evLastVariable": "EVENT_USR_VAR4", "lengthMask": "EVENT_LENGTH_MASK", "lengthVariable": "EVENT_LENGTH_VARIABLE",
}

// The header's name for each struct, and then for its fields that are not blank, in order.
var structs = map[string]string{
	"clientInfo":   "snd_seq_client_info client type name filter event_filter card",
	"portInfo":     "snd_seq_port_info addr name capability type",
	"subscription": "snd_seq_port_subscribe sender dest",
	"clientPool":   "snd_seq_client_pool client input_pool",
	"event": "snd_seq_event type flags queue source dest data.control.channel data.note.note data.note.velocity " +
		"data.control.param data.control.value",
}

// Go's type checker lays the structs out for each machine, and that machine's C compiler judges them.
func TestLayoutsAreTheKernels(t *testing.T) {
	for arch, compiler := range map[string]string{"arm64": "aarch64-linux-gnu-gcc", "arm": "arm-linux-gnueabihf-gcc"} {
		sizes := types.SizesFor("gc", arch)
		scope := declared(t, sizes)
		source := "#include <stddef.h>\n#include <sys/ioctl.h>\n#include <sound/asequencer.h>\n"
		claim := func(format string, args ...any) {
			source += fmt.Sprintf("_Static_assert(%s, %[1]q);\n", fmt.Sprintf(format, args...))
		}
		for ours, theirs := range constants {
			claim("SNDRV_SEQ_%s == %v", theirs, scope.Lookup(ours).(*types.Const).Val())
		}
		for ours, theirs := range structs {
			layout, names := scope.Lookup(ours).Type().Underlying().(*types.Struct), strings.Fields(theirs)
			claim("sizeof(struct %s) == %d", names[0], sizes.Sizeof(layout))
			fields, next := slices.Collect(layout.Fields()), 1
			for i, offset := range sizes.Offsetsof(fields) {
				if fields[i].Name() != "_" {
					claim("offsetof(struct %s, %s) == %d", names[0], names[next], offset)
					next++
				}
			}
		}
		judge := exec.Command(compiler, "-fsyntax-only", "-xc", "-")
		judge.Stdin = strings.NewReader(source)
		if out, err := judge.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", compiler, err, out)
		}
	}
}

func declared(t *testing.T, sizes types.Sizes) *types.Scope {
	set := token.NewFileSet()
	var files []*ast.File
	for _, name := range []string{"kernel.go", "event.go"} {
		file, err := parser.ParseFile(set, name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	compiled := func(path string) (io.ReadCloser, error) {
		file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	}
	config := types.Config{Sizes: sizes, Importer: importer.ForCompiler(set, "gc", compiled), IgnoreFuncBodies: true}
	checked, err := config.Check("seq", set, files, nil)
	if err != nil {
		t.Fatal(err)
	}
	return checked.Scope()
}
