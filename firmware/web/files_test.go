package web

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func TestAnUploadIsCheckedBeforeThePedalSeesIt(t *testing.T) {
	r := newRig(t, atHome)
	upload := newAPI(remote.Client(r.socket), func() {}).upload("amp.import", 1<<20)
	for _, c := range []struct {
		method, query string
		length        int64
		status        int
		says          string
	}{
		{"GET", "", 4, 405, "takes a POST"},
		{"POST", "", -1, 411, "Content-Length"},
		{"POST", "", 1<<20 + 1, 413, "at most 1 MiB"},
		{"POST", "replace=yes", 4, 400, "true or false"},
		{"POST", "name=nonsense", 4, 422, "no such thing"},
		{"POST", "name=a%26b.nam&to=Lead&replace=true", 4, 200, "amp.import"},
	} {
		request, got := httptest.NewRequest(c.method, "/api/amp.import?"+c.query, strings.NewReader("file")), httptest.NewRecorder()
		request.ContentLength = c.length
		if upload(got, request); got.Code != c.status || !strings.Contains(got.Body.String(), c.says) {
			t.Errorf("%+v: %d %s", c, got.Code, got.Body)
		}
	}
	if sent := r.pedal.requests("amp.import"); len(sent) != 2 || sent[1].Name != "a&b.nam" || sent[1].To != "Lead" || !sent[1].Replace || sent[1].Size != 4 {
		t.Errorf("the pedal was sent %+v", sent)
	}
}

func TestADownloadThatBreaksOffDoesNotPassForWhole(t *testing.T) {
	r := newRig(t, atHome)
	r.pedal.listener.Close()
	listener, err := net.Listen("unix", r.socket)
	must(t, err)
	defer listener.Close()
	loop, _ := json.Marshal(remote.Loop{Rate: 48000, Channels: 1, Frames: 1000, PCM: make([]byte, 400)})
	for op, half := range map[string]string{
		"backup":      `{"result":{"name":"backup.zip","size":1000}}` + "\nPK",
		"looper.save": fmt.Sprintf(`{"result":%s}`+"\n", loop),
	} {
		go func() {
			if conn, err := listener.Accept(); err == nil {
				_, _ = bufio.NewReader(conn).ReadString('\n')
				_, _ = io.WriteString(conn, half)
				conn.Close()
			}
		}()
		response, err := r.client.Do(r.request(t.Context(), http.MethodGet, "/api/"+op, ""))
		must(t, err)
		if _, err = io.ReadAll(response.Body); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: %s, and then %v", op, response.Status, err)
		}
		response.Body.Close()
	}
}

func TestTheHotspotsLinkNeedsAnEditorThatAPhoneCanReach(t *testing.T) {
	r := newRig(t, atHome)
	if response, text := r.ask("POST", "/api/hotspot.link", ""); response.StatusCode != 422 || !strings.Contains(text, "listens only on 127.0.0.1") {
		t.Errorf("%s %s", response.Status, text)
	}
}
