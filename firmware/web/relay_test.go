package web

import (
	"context"
	"testing"

	"github.com/coder/websocket"
)

func TestManyPagesCostThePedalWhatOneDoes(t *testing.T) {
	r := newRig(t, atHome)
	var pages []*websocket.Conn
	for range 10 {
		page, speaker := r.subscribe("watch"), r.subscribe("listen")
		// A page that comes late is still told everything.
		must(t, r.readUntil(page, "params 0", "values 0", "preset.list 0", "status 0", `"frame"`))
		must(t, r.readUntil(speaker, "\x44\xac\x00\x00\x01\x02\x03\x04"))
		pages = append(pages, page, speaker)
	}
	r.pedal.locked(func() { r.pedal.revision = 1 })
	for i := 0; i < len(pages); i += 2 {
		must(t, r.readUntil(pages[i], "values 1", "preset.list 1"))
	}
	for op, want := range map[string]int{"watch": 1, "listen": 1, "monitor": 0, "params": 1, "values": 2, "preset.list": 2} {
		if got := len(r.pedal.requests(op)); got != want {
			t.Errorf("the pedal was asked for %s %d times, want %d", op, got, want)
		}
	}
	for _, status := range r.pedal.requests("status") {
		if !status.Keep {
			t.Error("polling dismissed the pedal's warnings")
		}
	}

	for _, page := range pages {
		_ = page.CloseNow()
	}
	eventually(t, "the pedal to be left alone", func() bool { return r.pedal.connections("watch")+r.pedal.connections("listen") == 0 })
}

func TestAStalledPhoneIsDropped(t *testing.T) {
	r := newRig(t, atHome)
	r.subscribe("listen") // and never read
	eventually(t, "the stream to start", func() bool { return r.pedal.connections("listen") == 1 })
	eventually(t, "the phone to be dropped", func() bool { return r.pedal.connections("listen") == 0 })
}

func TestASlowPageHoldsUpNoOther(t *testing.T) {
	sends := make(chan func(message))
	relay := newRelay(func(_ context.Context, send func(message)) { sends <- send })
	var slowDropped, quickDropped bool
	relay.join(func() { slowDropped = true })
	quick, send := relay.join(func() { quickDropped = true }), <-sends
	for i := range backlog + 1 {
		send(message{data: []byte{byte(i)}})
		if m := <-quick; m.data[0] != byte(i) || quickDropped || slowDropped != (i == backlog) {
			t.Fatalf("message %d: got %v; dropped the quick page %v, the slow one %v", i, m.data, quickDropped, slowDropped)
		}
	}
}

func TestOnePageTooManyIsToldSo(t *testing.T) {
	r := newRig(t, atHome)
	for range mostPages {
		page := r.subscribe("watch")
		must(t, r.readUntil(page, `"frame"`))
		go func() {
			for err := error(nil); err == nil; {
				_, _, err = page.Read(t.Context())
			}
		}()
	}
	if err := r.readUntil(r.subscribe("watch"), `"frame"`); websocket.CloseStatus(err) != websocket.StatusTryAgainLater {
		t.Errorf("got %v", err)
	}
}

func TestPagesOutliveThePedal(t *testing.T) {
	r := newRig(t, atHome)
	page := r.subscribe("watch")
	must(t, r.readUntil(page, "values 0"))

	r.pedal.listener.Close()
	must(t, r.readUntil(page, `"absent"`, "no pedal is running"))
	if _, first, _ := r.subscribe("watch").Read(t.Context()); string(first[:16]) != `{"type":"absent"` {
		t.Errorf("a new page is first told %s", first)
	}

	// The new run's revision happens to be the old one's.
	r.startPedal()
	must(t, r.readUntil(page, "params 0", "values 0", `"frame"`))

	r.pedal.locked(func() { r.pedal.frozen = true })
	must(t, r.readUntil(page, errSilent.Error()))
}
