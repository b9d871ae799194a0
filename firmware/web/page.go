package web

import (
	"bytes"
	"embed"
	"fmt"
	"hash/crc32"
	"net/http"
	"path"
	"time"
)

//go:embed page
var pageFiles embed.FS

// mediaTypes is fixed because Windows can give scripts a type that browsers refuse to run.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

func servePage(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		refuse(w, r, http.StatusMethodNotAllowed, "the page can only be read; operations are under /api/")
		return
	}
	name := r.URL.Path
	if name == "/" {
		name = "/index.html"
	}
	data, err := pageFiles.ReadFile("page" + name)
	if err != nil {
		refuse(w, r, http.StatusNotFound, "there is nothing here; the editor is at /")
		return
	}
	w.Header().Set("Content-Type", mediaTypes[path.Ext(name)])
	// The browser asks every time, so a new release shows at once.
	w.Header().Set("Cache-Control", "private, no-cache")
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x"`, len(data), crc32.ChecksumIEEE(data)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}
